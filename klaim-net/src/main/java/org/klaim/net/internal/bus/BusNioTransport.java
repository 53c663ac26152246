package org.klaim.net.internal.bus;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.vertx.core.transport.Transport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Netty's NIO transport, with what the bus has no option for: a {@link FrameGuard} on each connection that comes
 * in, the host's own address on each that goes out, and no socket on any other.
 */
final class BusNioTransport implements io.vertx.core.spi.transport.Transport {
    private final InetAddress bind;
    private final Supplier<FrameGuard> guards;

    /** The first server of a clustered Vert.x is that of its bus. */
    private final AtomicReference<@Nullable ServerChannel> bus = new AtomicReference<>();

    BusNioTransport(InetAddress bind, Supplier<FrameGuard> guards) {
        this.bind = bind;
        this.guards = guards;
    }

    /** The port of the bus, once it listens. */
    int port() {
        return ((InetSocketAddress) requireNonNull(bus.get()).localAddress()).getPort();
    }

    Transport asTransport() {
        return new Transport() {
            @Override
            public String name() {
                return "nio";
            }

            @Override
            public boolean available() {
                return true;
            }

            @Override
            public @Nullable Throwable unavailabilityCause() {
                return null;
            }

            @Override
            public BusNioTransport implementation() {
                return BusNioTransport.this;
            }
        };
    }

    @Override
    public IoHandlerFactory ioHandlerFactory() {
        return NioIoHandler.newFactory();
    }

    @Override
    @SuppressWarnings("deprecation") // The interface names the type.
    public DatagramChannel datagramChannel(io.netty.channel.socket.InternetProtocolFamily family) {
        return new NioDatagramChannel(family);
    }

    @Override
    public ChannelFactory<? extends ServerChannel> serverChannelFactory(boolean domainSocket) {

        return () -> {
            ServerChannel server = new NioServerSocketChannel();
            if (bus.compareAndSet(null, server)) {
                server.pipeline().addFirst(new OnAccept());
            }
            return server;
        };
    }

    @Override
    public ChannelFactory<? extends Channel> channelFactory(boolean domainSocket) {

        return () -> {
            Channel client = new NioSocketChannel();
            if (!bind.isAnyLocalAddress()) {
                client.pipeline().addFirst(new OnConnect());
            }
            return client;
        };
    }

    /** Vert.x opens a socket for DNS on every address, even to connect to numbers, which is all that the bus does. */
    @Override
    public ChannelFactory<? extends DatagramChannel> datagramChannelFactory() {

        return () -> {
            DatagramChannel resolver = new NioDatagramChannel();
            resolver.pipeline().addFirst(new OnBind());
            return resolver;
        };
    }

    private static final class OnBind extends ChannelOutboundHandlerAdapter {
        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
        public void bind(ChannelHandlerContext context, SocketAddress local, ChannelPromise promise) {
            context.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), promise);
        }
    }

    private final class OnAccept extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object connection) {
            ((Channel) connection).pipeline().addFirst(new OnFirstBytes());
            context.fireChannelRead(connection);
        }
    }

    /** By now TLS is in the pipeline if there is any, and the guard belongs behind it. */
    private final class OnFirstBytes extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            ChannelPipeline pipeline = context.pipeline();
            ChannelHandlerContext tls = pipeline.context(SslHandler.class);
            pipeline.addAfter((tls == null ? context : tls).name(), "guard", guards.get());
            pipeline.remove(this);
            context.fireChannelRead(bytes);
        }
    }

    private final class OnConnect extends ChannelOutboundHandlerAdapter {
        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
        public void connect(
                ChannelHandlerContext context, SocketAddress remote, SocketAddress local, ChannelPromise promise) {
            context.connect(remote, new InetSocketAddress(bind, 0), promise);
            context.pipeline().remove(this);
        }
    }
}
