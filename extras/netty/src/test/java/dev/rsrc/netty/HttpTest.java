package dev.rsrc.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rsrc.MisuseException;
import dev.rsrc.testing.ChildJvm;
import dev.rsrc.testing.Jdks;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.Epoll;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.ssl.OpenSsl;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpTest {
  private static final String PASSWORD = "for-this-test";
  private static PrivateKey key;
  private static X509Certificate certificate;

  private final RsrcByteBufAllocator allocator = new RsrcByteBufAllocator("http");
  private final BlockingQueue<Object> replies = new LinkedBlockingQueue<>();

  @BeforeAll
  static void makeCertificate(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("keys.p12");
    List<String> command = new ArrayList<>();
    command.add(Jdks.current().resolve("bin/keytool").toString());
    command.addAll(List.of("-genkeypair -alias it -keyalg EC -dname CN=localhost".split(" ")));
    command.addAll(List.of("-storepass", PASSWORD, "-keystore", file.toString()));
    try (ChildJvm keytool = ChildJvm.start(new ProcessBuilder(command))) {
      keytool.awaitSuccess();
    }
    KeyStore keys = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    key = (PrivateKey) keys.getKey("it", PASSWORD.toCharArray());
    certificate = (X509Certificate) keys.getCertificate("it");
  }

  @AfterEach
  void close() {
    allocator.close();
  }

  @ParameterizedTest(name = "epoll {0}, TLS {1}")
  @CsvSource({"false,", "false,JDK", "false,OPENSSL", "true,", "true,JDK", "true,OPENSSL"})
  void bodiesArriveIntactAndNothingStaysLive(boolean epoll, SslProvider tls) throws Exception {
    requireNative(!epoll || Epoll.isAvailable());
    requireNative(tls != SslProvider.OPENSSL || OpenSsl.isAvailable());

    exchange(epoll, tls, true, 1, 255, 1500, 16_384, 16_385, 70_001, 2_000_003);

    assertThat(allocator.directPool().stats().totalAllocations()).isGreaterThan(100);
    assertThat(allocator.directPool().holders()).isEmpty();
    assertThat(allocator.heapPool().holders()).isEmpty();
    allocator.directPool().verify();
  }

  @ParameterizedTest(name = "TLS {0}")
  @ValueSource(booleans = {false, true})
  void handlerThatForgetsToReleaseIsNamedInTheMBean(boolean tls) throws Exception {
    exchange(false, tls ? SslProvider.JDK : null, false, 10, 100_000, 10);

    CompositeData holders =
        (CompositeData)
            ManagementFactory.getPlatformMBeanServer()
                .getAttribute(new ObjectName("dev.rsrc:type=Pool,name=http-direct"), "Holders");
    assertThat((CompositeData[]) holders.get("rows"))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.get("name")).isEqualTo("forgetful");
              assertThat((Long) row.get("bytes")).isGreaterThanOrEqualTo(100_020);
            });
    assertThatThrownBy(allocator::close)
        .isInstanceOf(MisuseException.class)
        .hasMessageContaining("forgetful");
  }

  @Test
  void connectionThatGetsNoBufferIsClosedAfterOneRefusal() throws Exception {
    ByteBuf hoarded = allocator.directBuffer().touch("hoarder");
    allocator.directPool().setMax(1);
    ChannelInboundHandlerAdapter listener =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            replies.add(cause.getMessage());
          }

          @Override
          public void channelInactive(ChannelHandlerContext context) {
            replies.add("closed");
          }
        };
    try (Loopback loopback = new Loopback(allocator, false, 1);
        Socket client = new Socket()) {
      client.connect(loopback.serve(pipeline -> pipeline.addLast(listener)));
      client.getOutputStream().write(1);

      assertThat(replies.take()).asString().contains("hoarder");
      assertThat(replies.take()).isEqualTo("closed");
    }
    assertThat(allocator.directPool().stats().refusals()).isOne();
    hoarded.release();
  }

  private static void requireNative(boolean available) {
    assumeTrue(
        available || "true".equals(System.getenv("CI")),
        "Netty's native libraries for this test need Linux on x86-64");
  }

  /** Posts random bodies of these sizes, checks each echo, and ends server and client. */
  private void exchange(boolean epoll, SslProvider tls, boolean releases, int... sizes)
      throws Exception {
    Consumer<ChannelPipeline> serverTls = tlsOf(SslContextBuilder.forServer(key, certificate), tls);
    Consumer<ChannelPipeline> clientTls =
        tlsOf(SslContextBuilder.forClient().trustManager(certificate), tls);
    String handler = releases ? "echo" : "forgetful";
    try (Loopback loopback = new Loopback(allocator, epoll, 2)) {
      InetSocketAddress server =
          loopback.serve(serverTls.andThen(p -> EchoHandler.addTo(p, handler, releases)));
      Channel client = loopback.connect(server, clientTls.andThen(this::addClientHandlers));
      for (int size : sizes) {
        byte[] body = new byte[size];
        new Random(size).nextBytes(body);
        ByteBuf content = size % 2 == 0 ? allocator.heapBuffer() : allocator.directBuffer();
        FullHttpRequest request =
            new DefaultFullHttpRequest(
                HttpVersion.HTTP_1_1, HttpMethod.POST, "/", content.writeBytes(body));
        HttpUtil.setContentLength(request, size);
        client.writeAndFlush(request).sync();
        assertThat(replies.take()).isEqualTo(body);
      }
    }
  }

  private static Consumer<ChannelPipeline> tlsOf(SslContextBuilder builder, SslProvider provider)
      throws Exception {
    if (provider == null) {
      return pipeline -> {};
    }
    SslContext tls = builder.sslProvider(provider).build();
    return pipeline -> pipeline.addLast(tls.newHandler(pipeline.channel().alloc(), "localhost", 0));
  }

  private void addClientHandlers(ChannelPipeline pipeline) {
    pipeline.addLast(
        new HttpClientCodec(),
        new HttpObjectAggregator(EchoHandler.MAX_BODY),
        new SimpleChannelInboundHandler<FullHttpResponse>() {
          @Override
          protected void channelRead0(ChannelHandlerContext context, FullHttpResponse response) {
            replies.add(ByteBufUtil.getBytes(response.content()));
          }

          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            replies.add(cause);
          }
        });
  }
}
