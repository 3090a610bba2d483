# A CUPS server with this driver, or pj-server in its place. docs/install.md has the commands and the variables.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
RUN apt-get update \
	&& apt-get install --yes --no-install-recommends build-essential ca-certificates cargo-web debhelper jq
COPY . /source
RUN make -C /source deb

FROM ${BASE}
COPY --from=build /source/target/debian/*.deb /tmp/
RUN apt-get update \
	&& DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
		/tmp/printer-driver-pj_*.deb \
	&& rm -rf /tmp/*.deb /var/lib/apt/lists/*
COPY docker/cupsd.conf /etc/cups/
COPY docker/entrypoint /usr/local/bin/
ENV PAPERSIZE=a4
EXPOSE 631 8631
ENTRYPOINT ["entrypoint"]
