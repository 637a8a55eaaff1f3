# The token and the data stay outside the image. The manual's page on hosting has the commands.
FROM node:26-slim
ENV NODE_ENV=production
WORKDIR /bot

# The packages come first, so that a change to a command does not install them again.
COPY package*.json *.tgz ./
RUN npm install --omit=dev && npm cache clean --force && mkdir data && chown node:node data
COPY --chown=node:node . .

USER node
VOLUME /bot/data
# Not npm start: the container would end with npm, before the bot has finished its work.
CMD ["node", "."]
