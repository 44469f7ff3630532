using System.Globalization;
using EdgeGateway.Gateway.Bench;
using EdgeGateway.Testing;

namespace EdgeGateway.Benchmarks.Daemon;

/// <summary>Three daemons in real time, side by side: one as shipped, one whose bytes are counted, and one at the top rate.</summary>
internal static class DaemonBenchmark
{
    private const string TopRate = "synthetic:channels=168,rate=25000";

    public static void Run(string[] arguments)
    {
        var seconds = arguments is [var given] ? double.Parse(given, CultureInfo.InvariantCulture) : 600;
        using var folder = new TempFolder();
        using var archive = new ArchiveProcess(folder["archive"], trial: false);
        using var proxy = new CountingProxy(archive.MqttPort);
        using GatewayProcess usual = new(folder["usual"]), counted = new(folder["counted"]), fastest = new(folder["fastest"]);
        usual.Enrol(archive, "usual");
        counted.Enrol(archive, "counted");

        string Plan(string source) => string.Create(CultureInfo.InvariantCulture, $"[recording]\nsource = '{source}'\nhours = {seconds / 3600:R}\n");
        Console.WriteLine($"Recording for {seconds} s.");
        var daemon = usual.StartDaemon(Plan(RecorderBench.Source));
        counted.StartDaemon($"{Plan(RecorderBench.Source)}[archive]\nurl = 'mqtts://127.0.0.1:{proxy.Port}'\n[live]\npreview = false");
        var top = fastest.StartDaemon(Plan(TopRate));
        Thread.Sleep(TimeSpan.FromSeconds(seconds / 10));
        var (early, topEarly) = (ProcessFigures.Of(daemon), ProcessFigures.Of(top));
        Thread.Sleep(TimeSpan.FromSeconds((0.9 * seconds) - 1));
        var (late, topLate) = (ProcessFigures.Of(daemon), ProcessFigures.Of(top));

        ReportDaemon(archive, usual, early, late);
        ReportWire(archive, counted, proxy, folder["counted.egr"]);
        top.WaitUntil(() => top.Errors.Contains("has ended", StringComparison.Ordinal), "the end of the recording");
        var (row, level) = (fastest.List().Single(), top.Errors.Contains("level fast", StringComparison.Ordinal) ? "dropped to fast by itself" : "stayed at best");
        Console.WriteLine($"168 channels at 25 kHz: {topLate.CorePercentSince(topEarly):F0} % of a core and at most {topLate.PeakMb:F0} MB; it {level}.");
        Targets.AtLeast("top rate: seconds recorded", row.GetProperty("duration_s").GetDouble(), seconds);
        Targets.AtMost("top rate: gaps", row.GetProperty("gaps").GetInt32(), 0);
    }

    private static void ReportDaemon(ArchiveProcess archive, GatewayProcess gateway, ProcessFigures early, ProcessFigures late)
    {
        Delivered(archive, gateway);
        Targets.AtMost("daemon: MB resident, at its peak", late.PeakMb, 45);
        Targets.AtMost("daemon: % of one core", late.CorePercentSince(early), 3);
        Targets.AtMost("daemon: memory after ten times as long / before", late.ResidentMb / early.ResidentMb, 1.05);
    }

    private static void ReportWire(ArchiveProcess archive, GatewayProcess gateway, CountingProxy proxy, string export)
    {
        var id = Delivered(archive, gateway);
        var bytes = proxy.Bytes;
        archive.Export(id, export).Succeeded();
        Targets.AtMost("wire: % above the coded blocks, both ways, with TLS", 100 * ((bytes / GatewayProcess.Inspect(export).GetProperty("sample_bytes").GetDouble()) - 1), 3);
    }

    private static string Delivered(ArchiveProcess archive, GatewayProcess gateway)
    {
        var id = gateway.List().Single().GetProperty("id").GetString()!;
        Wait.Until(() => archive.Run("list").Succeeded().Split('\n').Any(line => line.StartsWith(id, StringComparison.Ordinal) && line.Contains(" complete", StringComparison.Ordinal)), "the upload");
        return id;
    }
}
