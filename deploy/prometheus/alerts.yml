# Every worker reports the same gauges, so they are aggregated with max. Counters and histograms are summed.
groups:
  - name: reknit
    rules:
      # A large repair uses its whole cut-off, so this fires when that has become the rule, or events queue.
      - alert: ReknitLatencyNearCutoff
        expr: |
          sum(rate(reknit_event_latency_seconds_sum[5m])) / sum(rate(reknit_event_latency_seconds_count[5m]))
            > 0.9 * clamp_min(max(reknit_cutoff_seconds), 0.1)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Events take about the whole cut-off or longer. Check the queue wait, and add workers if it is high.
      - alert: ReknitBacklogStalled
        expr: max(reknit_backlog_age_seconds) > 30 + 5 * max(reknit_cutoff_seconds)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: An accepted event is not being processed. Run `reknit status`.
      - alert: ReknitNoWorker
        expr: absent(reknit_redis_up == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No worker is running with a connection to Redis.
      - alert: ReknitParkedWork
        expr: max(reknit_parked_activities) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Some work has no place in its schedule. The Gantt page says why.
      - alert: ReknitDeadLetters
        expr: sum(increase(reknit_events_total{status="rejected"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Events were rejected. Run `reknit dead-letters`.
