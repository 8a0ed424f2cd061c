package dev.rsrc.netty;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;

/** Answers with a copy of the request's body, or with a greeting if it has none. */
final class EchoHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
  static final int MAX_BODY = 8 << 20;
  private static final byte[] GREETING = "Hello, World!".getBytes(US_ASCII);

  private EchoHandler(boolean releases) {
    super(releases);
  }

  static void addTo(ChannelPipeline pipeline, String name, boolean releases) {
    pipeline.addLast(new HttpServerCodec(), new HttpObjectAggregator(MAX_BODY));
    pipeline.addLast(name, new EchoHandler(releases));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    ByteBuf body = context.alloc().buffer();
    if (request.content().isReadable()) {
      body.writeBytes(request.content());
    } else {
      body.writeBytes(GREETING);
    }
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, body);
    HttpUtil.setContentLength(response, body.readableBytes());
    context.writeAndFlush(response);
  }
}
