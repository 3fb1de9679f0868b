# Untested: no container engine was at hand. From the repository's root:
#   docker build -f installer/Dockerfile -t vprinter .
#   docker run -p 9100:9100 -v receipts:/data vprinter
# To reach the viewer, mount a config with web.users and add: --config /config.json --web 0.0.0.0:8100
# A Star profile needs -p 9101:9101 too. For ePOS add -p 80:8080 and --epos 0.0.0.0:8080; for SNMP, -p 161:1161/udp and
# --snmp 0.0.0.0:1161. --discovery needs --network host: a bridge passes no broadcasts, and replies would name the container's address.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY . /source
RUN dotnet publish /source/service -c Release -o /app && cp /source/LICENSE /source/NOTICE.md /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -m 700 -o "$APP_UID" /data
USER $APP_UID
ENV VPRINTER_DATA=/data
VOLUME /data
EXPOSE 9100 9101 8100 8080 1161/udp 3289/udp 22222/udp 22222
ENTRYPOINT ["/app/vprinter", "serve", "--tcp", "0.0.0.0:9100"]
