# Needs a Redis (see config/redis.conf), the image of deploy/Dockerfile, and a secret:
# kubectl create secret generic reknit --from-literal=REKNIT_REDIS_URL=... --from-literal=REKNIT_WRITE_TOKEN=...
apiVersion: apps/v1
kind: Deployment
metadata:
  name: reknit-worker
spec:
  selector:
    matchLabels: {app: reknit-worker}
  template:
    metadata:
      labels: {app: reknit-worker}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9464"}
    spec:
      # One cut-off for the event in hand, 5 s for its commit, and room to spare. Raise it with the cut-off.
      # A large sync that is killed is merged again by another worker.
      terminationGracePeriodSeconds: 30
      # Service links would add variables that begin with REKNIT_.
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001}
      containers:
        - name: worker
          image: reknit:0.1.0
          args: [worker, --concurrency, "2", --cutoff, "1", --metrics-host, 0.0.0.0, --metrics-port, "9464"]
          envFrom:
            - secretRef: {name: reknit}
          ports:
            - {name: metrics, containerPort: 9464}
          # A repair uses one core for up to the cut-off; a CPU limit would only make it worse.
          # A sync takes about 9 kB for each activity, in each process. Raise the limit for plants of over 150,000.
          resources:
            requests: {cpu: "2", memory: 512Mi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 4
          # Patient enough to sit out a failover of Redis, which the worker survives by itself.
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 10
            failureThreshold: 6
---
# Needs prometheus-adapter to offer max(reknit_backlog_events) as an external metric. Every worker reports the whole
# backlog, so it must not be summed. One schedule's events run one at a time, so more pods help only with many schedules.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: reknit-worker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: reknit-worker}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: External
      external:
        metric: {name: reknit_backlog_events}
        target: {type: AverageValue, averageValue: "4"}
