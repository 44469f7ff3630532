using System.Globalization;
using System.Net.Sockets;
using System.Text;

namespace EdgeGateway.EndToEnd.Tests;

public sealed class DaemonTests : GatewayTest
{
    private const string Plan = $"[recording]\nsource = '{Synthetic}'";

    [Fact]
    public void The_daemon_notifies_systemd_stops_cleanly_and_resumes_its_recording_after_a_gap()
    {
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = (int)Wait.Deadline.TotalMilliseconds };
        systemd.Bind(new UnixDomainSocketEndPoint(Folder["notify"]));
        string Notification()
        {
            var message = new byte[256];
            return Encoding.ASCII.GetString(message, 0, systemd.Receive(message));
        }

        for (var start = 0; start < 2; start++)
        {
            var daemon = Gateway.StartDaemon(Plan, ("NOTIFY_SOCKET", Folder["notify"]));
            Assert.Equal("READY=1", Notification());
            daemon.WaitUntil(() => daemon.Errors.Contains("from second", StringComparison.Ordinal), "the recording began");
            var origin = double.Parse(daemon.Errors.Split("from second ")[1].Split('\n')[0], CultureInfo.InvariantCulture);
            daemon.WaitUntil(() => StoredSeconds() > origin + 0.2, "samples on the disk");

            Assert.Empty(daemon.Terminate().Succeeded());
            Assert.Equal("STOPPING=1", Notification());
        }

        var row = Assert.Single(Gateway.List());
        Assert.False(row.GetProperty("complete").GetBoolean());
        Gateway.Export(row.GetProperty("id").GetString()!, Folder["out.egr"]).Succeeded();
        var report = GatewayProcess.Inspect(Folder["out.egr"]);
        var gap = Assert.Single(report.GetProperty("gaps").EnumerateArray());
        var (onset, length, total) = (gap.GetProperty("onset_s").GetDouble(), gap.GetProperty("duration_s").GetDouble(), report.GetProperty("duration_s").GetDouble());
        Assert.Contains("restart", gap.GetProperty("cause").GetString());
        Assert.True(onset > 0 && onset + length < total, $"A gap of {length} s at {onset} s does not lie inside {total} s.");
        Assert.Equal((total - length) * 250, report.GetProperty("channels")[0].GetProperty("samples").GetDouble(), 1e-3);
    }

    [Fact]
    public void A_planned_recording_ends_by_itself_and_the_daemon_keeps_its_folder()
    {
        var daemon = Gateway.StartDaemon($"{Plan}\nhours = 0.0005");
        daemon.WaitUntil(() => daemon.Errors.Contains("has ended", StringComparison.Ordinal), "the planned end");

        Assert.Equal(1.8, StoredSeconds(), 1e-6);
        var second = GatewayProcess.Run("record", "--source", Synthetic, "--data", Gateway.DataFolder, "--seconds", "1");
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("Another edge-gateway", second.Errors);
        daemon.Terminate().Succeeded();
    }

    [Fact]
    public void The_printed_settings_file_runs_once_a_source_is_uncommented()
    {
        var template = GatewayProcess.Run("settings").Succeeded();

        var daemon = Gateway.StartDaemon(template.Replace("# source =", "source =", StringComparison.Ordinal).ReplaceLineEndings("\r\n"));

        daemon.WaitUntil(() => daemon.Errors.Contains("from second 0", StringComparison.Ordinal), "the recording began");
        daemon.Terminate().Succeeded();
    }

    [Theory]
    [InlineData("[recording]\nsorce = 'synthetic'", "recording.sorce is not a setting")]
    [InlineData("[recording]\nhours = 72", "recording.source is missing")]
    [InlineData("[live]\nmains_hz = '50'", "live.mains_hz must be a number")]
    [InlineData("id = 'a'\nID = 'b'", "given twice")]
    [InlineData("version = 1.5", "must be a whole number")]
    [InlineData("version = 2", "Upgrade")]
    [InlineData("time_zone = 'Europe/Atlantis'", "time_zone")]
    [InlineData("id = 'a'\nid = 'b'", "not valid TOML in line 3")]
    [InlineData("\nid = kit", "not valid TOML in line 3: Unexpected token `kit`")]
    public void A_wrong_setting_stops_the_daemon_before_it_touches_the_disk(string settings, string cause)
    {
        var result = Gateway.StartDaemon(settings).WaitForExit();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, Assert.Single(result.Errors.TrimEnd().Split('\n')));
        Assert.False(Directory.Exists(Gateway.DataFolder));
    }
}
