# Build from the root of the repository: docker build -f deploy/Dockerfile -t timeweave .
ARG BUILD_IMAGE=rust:1-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
# The path of a timeweave binary in the build context, to use instead of compiling one.
ARG PREBUILT=
RUN if [ -n "$PREBUILT" ]; then \
        install "$PREBUILT" /timeweave; \
    else \
        cargo build --release --locked --package timeweave && install target/release/timeweave /timeweave; \
    fi
# The authorities that the system knows, which a slim image lacks: for tls:// to NATS, and https:// to a gateway.
RUN mkdir /certs && { cp /etc/ssl/certs/ca-certificates.crt /certs/ \
    || echo "BUILD_IMAGE has no ca-certificates, so TLS will need nats_ca and --ca." >&2; }

FROM ${RUNTIME_IMAGE}
RUN useradd --uid 10001 --home-dir /data --shell /usr/sbin/nologin timeweave \
    && install -d -o timeweave -g timeweave -m 700 /data
COPY --from=build /certs/ /etc/ssl/certs/
COPY --from=build /timeweave /usr/local/bin/timeweave
USER 10001
WORKDIR /data
ENV TIMEWEAVE_DATA=/data
EXPOSE 7411
ENTRYPOINT ["timeweave"]
CMD ["serve", "--listen", "0.0.0.0:7411"]
