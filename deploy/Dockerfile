# Untested: this file has not been built. From the repository's root:
#   docker build --file deploy/Dockerfile --tag adspipe .
#   docker run --detach --stop-timeout 30 --user "$(id -u):$(id -g)" --volume "$PWD/project:/project" adspipe
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends nodejs npm
WORKDIR /source
COPY Directory.Build.props Directory.Build.targets Directory.Packages.props .editorconfig pipeline.yaml LICENSE THIRD-PARTY-NOTICES.md ./
COPY data data
COPY src src
RUN dotnet publish src/AdsPipeline.Cli --configuration Release --use-current-runtime --no-self-contained \
    -p:PublishReadyToRun=true --output /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
RUN apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends gdal-bin tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o "$APP_UID" /project
COPY --from=build /app /opt/adspipe
ENV PATH=/opt/adspipe:$PATH
USER $APP_UID
WORKDIR /project
HEALTHCHECK --interval=5m CMD ["adspipe", "health"]
ENTRYPOINT ["adspipe"]
CMD ["worker"]
