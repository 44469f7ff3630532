using System.Diagnostics;
using System.Globalization;
using EdgeGateway.Signals;

namespace EdgeGateway.Soak;

/// <summary>A recording daemon whose outages are timed from outside, so that its gaps can be held against them.</summary>
internal sealed class WatchedDaemon(GatewayProcess gateway, string settings = "")
{
    public const string Plan = $"[recording]\nsource = '{Truth.Source}'\n";

    private const double PromisedSeconds = 1;

    /// <summary>The log gives its second to one decimal.</summary>
    private const double RoundingSeconds = 0.06;

    private readonly List<(double EndsAt, double Seconds)> outages = [];
    private readonly Stopwatch down = new();
    private readonly Stopwatch up = new();
    private double origin;
    private double stoppedAt;

    public RunningProcess Process { get; private set; } = null!;

    public string Recording { get; private set; } = "";

    /// <summary>Where the timeline should stand by now.</summary>
    public double Second => origin + up.Elapsed.TotalSeconds;

    public void Start(params (string Name, string Value)[] environment)
    {
        up.Reset();
        Process = gateway.StartDaemon($"{Plan}{settings}", environment);
    }

    public void WaitUntilRecording() => Process.WaitUntil(HasResumed, "the recording began");

    public void WaitForFirstSamples()
    {
        WaitUntilRecording();
        Process.WaitUntil(() => Directory.Exists(Folder) && Directory.GetFiles(Folder, "*.tail").Any(tail => new FileInfo(tail).Length > 0), "samples on the disk");
    }

    public string Folder => Path.Combine(gateway.DataFolder, "recordings", Recording);

    public void Kill()
    {
        const int KilledBySignal = 128 + 9;
        var wasRecording = HasResumed();
        BeginOutage();
        var result = Process.Kill();
        Assert.True(result.ExitCode == KilledBySignal, $"The daemon had ended by itself, with {result.ExitCode}: {result.Errors}");
        if (!wasRecording && HasResumed())
        {
            BeginOutage();
        }
    }

    /// <summary>From now on nothing can be recorded, until the next start.</summary>
    public void BeginOutage() => down.Start();

    public void Stop()
    {
        stoppedAt = Second;
        BeginOutage();
        Process.Terminate().Succeeded();
    }

    /// <summary>The samples are right and reach to the stop, and each gap is no longer than the outage that ends it, plus a second.</summary>
    public Audit Check(ArchiveProcess archive)
    {
        var audit = Truth.Check(archive, Recording);
        foreach (var gap in audit.Gaps)
        {
            var (from, to) = (gap.Position / (double)Truth.RateHz, gap.End() / (double)Truth.RateHz);
            var allowed = outages.Where(outage => outage.EndsAt > from + RoundingSeconds || Math.Abs(outage.EndsAt - to) <= RoundingSeconds)
                .Where(outage => outage.EndsAt <= to + RoundingSeconds)
                .Sum(outage => outage.Seconds + PromisedSeconds);
            Assert.True(gap.Cause is GapCause.Crash or GapCause.Restart && to - from <= allowed, $"The gap '{gap.Cause}' from {from} s to {to} s may last {allowed:F2} s.");
        }

        Assert.True(audit.DurationSeconds >= stoppedAt - PromisedSeconds, $"The archive has {audit.DurationSeconds} s of {stoppedAt:F2} s.");
        return audit;
    }

    private bool HasResumed()
    {
        if (!up.IsRunning && Process.Errors.Split('\n').FirstOrDefault(line => line.Contains(" from second ", StringComparison.Ordinal))?.Split(' ') is [.., var id, _, _, var second])
        {
            Assert.True(Recording is "" || Recording == id, $"The daemon left recording {Recording} for {id}.");
            (Recording, origin) = (id, double.Parse(second, CultureInfo.InvariantCulture));
            if (down.IsRunning)
            {
                outages.Add((origin, down.Elapsed.TotalSeconds));
            }

            down.Reset();
            up.Start();
        }

        return up.IsRunning;
    }
}
