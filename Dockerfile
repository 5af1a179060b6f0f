ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends \
        make gcc libc6-dev pkg-config libmicrohttpd-dev libcjson-dev libcsv-dev \
        libminizip-dev zlib1g-dev libexpat1-dev
WORKDIR /source
COPY . .
RUN make -j"$(nproc)" \
    && install -D -s build/lotsize /image/usr/bin/lotsize \
    && .scripts/libraries build/lotsize /image

FROM scratch
COPY --from=build /image /
USER 65532:65532
ENV LOTSIZE_HOST=::
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["/usr/bin/lotsize", "--check-health"]
ENTRYPOINT ["/usr/bin/lotsize"]
