# docker compose --file deploy/compose.yaml up --build
# kubernetes.yaml describes the same nginx and two replicas.
x-replica: &replica
  build: ..
  restart: unless-stopped
  read_only: true
  # On disk and not in memory, since uploads wait here for their turn.
  volumes: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 15s
  mem_reservation: 512m
  mem_limit: 2048m
  environment:
    WEB_CONCURRENCY: "2"

services:
  app1: *replica
  app2: *replica
  nginx:
    image: nginxinc/nginx-unprivileged:stable-alpine
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    mem_reservation: 64m
    mem_limit: 512m
    depends_on:
      app1: { condition: service_healthy }
      app2: { condition: service_healthy }
    ports: ["8080:8080"]
    volumes: [/tmp, "./nginx.conf:/etc/nginx/nginx.conf:ro"]
