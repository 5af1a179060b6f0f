# docker compose -f server/deploy/compose.yaml up --build
x-replica: &replica
  build: ../..
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g
  restart: unless-stopped
  # The drain (5 s), the deadline to receive and to answer (30 s each), and time to send.
  stop_grace_period: 75s

services:
  replica-1: *replica
  replica-2: *replica
  balancer:
    image: haproxy:2.6
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    restart: unless-stopped
    stop_grace_period: 75s
    depends_on: [replica-1, replica-2]
