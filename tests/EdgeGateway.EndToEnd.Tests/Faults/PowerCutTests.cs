using System.Diagnostics;
using EdgeGateway.Linux;
using EdgeGateway.Soak;

namespace EdgeGateway.EndToEnd.Tests.Faults;

[Collection(nameof(TimedFaults))]
public sealed class PowerCutTests(Archives archives) : FaultTest, IClassFixture<Archives>
{
    [Fact]
    public void A_power_cut_loses_at_most_a_second_and_the_recording_goes_on_by_itself()
    {
        using var card = Mount.Ext4Image();
        using var gateway = new GatewayProcess(card["gateway"]);
        var archive = archives.Embedded.Archive;
        var daemon = new WatchedDaemon(gateway);
        daemon.Start();
        daemon.WaitForFirstSamples();
        var sinceFirstSync = Stopwatch.StartNew();
        Thread.Sleep(TimeSpan.FromSeconds(2.3));

        var recordedAtLeast = sinceFirstSync.Elapsed.TotalSeconds + 0.4;
        File.WriteAllText(card["unsynced"], "gone");
        daemon.BeginOutage();
        card.CutPower();
        WaitForLog(daemon.Process, "Input/output error");
        daemon.Kill();
        card.Remount();
        Assert.False(File.Exists(card["unsynced"]) && File.ReadAllText(card["unsynced"]) == "gone", "The cut spared what was never synced.");
        daemon.Start();
        daemon.WaitForFirstSamples();
        daemon.Stop();

        gateway.Upload(archive.MqttUrl).Succeeded();
        var audit = daemon.Check(archive);
        var gap = Assert.Single(audit.Gaps);
        Assert.InRange(gap.Position, (recordedAtLeast - 1) * Truth.RateHz, audit.Samples - 1);
    }

    [Fact]
    public void A_sync_that_the_kernel_fails_is_reported()
    {
        using var card = Mount.Ext4Image();
        using var file = File.OpenHandle(card["file"], FileMode.Create, FileAccess.Write);
        RandomAccess.Write(file, "synced"u8, 0);
        FileSystem.Sync(file, "file");
        RandomAccess.Write(file, "doomed"u8, 6);

        card.CutPower();

        Assert.Contains("Input/output error", Assert.Throws<IOException>(() => FileSystem.Sync(file, "file")).Message);
    }
}
