# docker compose --file deploy/compose.yaml up --build
x-replica: &replica
  build: ..
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  stop_grace_period: 15s
  environment:
    WEB_CONCURRENCY: "2"

services:
  app1: *replica
  app2: *replica
  nginx:
    image: nginxinc/nginx-unprivileged:stable-alpine
    restart: unless-stopped
    depends_on:
      app1: { condition: service_healthy }
      app2: { condition: service_healthy }
    ports: ["8080:8080"]
    volumes: ["./nginx.conf:/etc/nginx/nginx.conf:ro"]
