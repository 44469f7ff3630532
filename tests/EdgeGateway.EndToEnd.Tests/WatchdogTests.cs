using System.Net.Sockets;
using System.Text;

namespace EdgeGateway.EndToEnd.Tests;

public sealed class WatchdogTests : GatewayTest
{
    private const int Timeouts = 2;
    private const int MealsInTimeout = 4;

    [Fact]
    public void An_absent_source_and_an_absent_broker_are_no_reason_to_restart()
    {
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = (int)Wait.Deadline.TotalMilliseconds };
        systemd.Bind(new UnixDomainSocketEndPoint(Folder["notify"]));
        var daemon = Gateway.StartDaemon(
            $"[recording]\nsource = 'replay:{Folder["absent.edf"]}'\n[archive]\nurl = 'mqtt://127.0.0.1:{FreePort.Next()}'",
            ("NOTIFY_SOCKET", Folder["notify"]),
            ("WATCHDOG_USEC", "5000000"));

        var message = new byte[256];
        var notifications = Enumerable.Range(0, 1 + (Timeouts * MealsInTimeout)).Select(_ => Encoding.ASCII.GetString(message, 0, systemd.Receive(message))).ToList();

        Assert.Equal(["READY=1", "WATCHDOG=1"], notifications.Distinct().Order());
        Assert.Contains("Not recording", daemon.Errors);
        Assert.Contains("No connection", daemon.Errors);
        daemon.Terminate().Succeeded();
    }
}
