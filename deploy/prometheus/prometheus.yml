global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: reknit
    # Compose's name for the service resolves to every worker.
    dns_sd_configs:
      - {names: [worker], type: A, port: 9464, refresh_interval: 10s}
