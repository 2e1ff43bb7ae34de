apiVersion: 1
providers:
  - {name: reknit, type: file, options: {path: /etc/grafana/dashboards}}
