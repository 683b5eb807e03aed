# UNTESTED: this file has never been built. See "Docker" in docs/operators/deployment.md.

FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN node scripts/build.js prisma server studio && npm prune --omit=dev --legacy-peer-deps --no-save --ignore-scripts

FROM node:24-bookworm-slim
# Apart from tini, this is the list under "System packages" in docs/operators/deployment.md. Only PDFs need them.
RUN apt-get update \
  && apt-get install -y --no-install-recommends tini \
    libreoffice-writer libreoffice-calc libreoffice-impress libreoffice-math \
    fonts-liberation fonts-crosextra-carlito fonts-crosextra-caladea fonts-dejavu-core \
    fonts-noto-cjk fonts-noto-core fonts-symbola \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/fonts fonts
COPY --from=build /app/prisma prisma
COPY --from=build /app/examples/templates examples/templates
RUN ln -s /app/dist/cli/main.js /usr/local/bin/docgate

USER node
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 DATA_DIR=/data
VOLUME /data
EXPOSE 4000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1))"]
# tini reaps the LibreOffice processes that were replaced.
ENTRYPOINT ["tini", "--", "docgate"]
CMD ["serve"]
