using System.Collections.Concurrent;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Triggers;

/// <param name="Delays">In seconds, for each pulse that was seen.</param>
/// <param name="Strays">Markers that answer no pulse.</param>
internal sealed record LoopbackResult(int Sent, IReadOnlyList<double> Delays, int Strays)
{
    public double Mean => Delays.Average();

    /// <summary>The standard deviation.</summary>
    public double Jitter => Mean is var mean && Delays.Count > 1 ? Math.Sqrt(Delays.Sum(delay => (delay - mean) * (delay - mean)) / (Delays.Count - 1)) : 0;

    /// <summary>Each pulse is answered by the first markers within <paramref name="reach"/> seconds either way; one code may make several at once.</summary>
    public static LoopbackResult Of(IReadOnlyList<double> sent, IEnumerable<double> seen, double reach)
    {
        var onsets = seen.Distinct().Order().ToList();
        List<double> delays = [.. sent.SelectMany(at => onsets.Select(onset => onset - at).Where(delay => Math.Abs(delay) < reach).Take(1))];
        return new(sent.Count, delays, onsets.Count - delays.Count);
    }

    public override string ToString() =>
        $"delay {1e3 * Mean:F3} ms, jitter {1e3 * Jitter:F3} ms (SD), from {1e3 * Delays.Min():F3} to {1e3 * Delays.Max():F3} ms, {Delays.Count} of {Sent} pulses";
}

/// <summary>Sends pulses on an output that is wired to a trigger input, and measures how late their markers lie.</summary>
internal sealed class Loopback(ITriggerOutput output, int code, int pulses, TimeSpan interval)
{
    private const string SentType = "Loopback";

    /// <summary>A slow link may deliver the last pulse's samples this much later.</summary>
    private static readonly TimeSpan Afterwait = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<double> sent = [], seen = [];

    public LoopbackResult Measure(IWiredTrigger trigger, CancellationToken cancellation) =>
        Measure((ready, stop) => trigger.Listen(ready, marker => See(marker.Type, marker.At), stop), sent.Enqueue, cancellation);

    /// <summary>The pulses are put on the rig's timeline as any wired trigger is, so the delay is the one between those and the samples.</summary>
    public LoopbackResult Measure(Rig rig, CancellationToken cancellation) =>
        Measure((ready, stop) => rig.Run(item => Take(item, ready), stop), at => rig.Mark(new(at, SentType, "")), cancellation);

    private void Take(SignalItem item, Action ready)
    {
        if (item is SampleBlock)
        {
            ready();
        }
        else if (item is Marker marker)
        {
            See(marker.Type, marker.OnsetSeconds);
        }
    }

    private void See(string type, double at)
    {
        if (type is not (Marker.Device or Marker.Sync or Marker.BadInterval))
        {
            (type == SentType ? sent : seen).Enqueue(at);
        }
    }

    private LoopbackResult Measure(Action<Action, CancellationToken> listen, Action<double> noteSent, CancellationToken cancellation)
    {
        output.Open();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var ready = new TaskCompletionSource();
        var listening = Task.Factory.StartNew(() => listen(() => ready.TrySetResult(), stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            Task.WaitAny([ready.Task, listening], cancellation);
            for (var i = 0; i < pulses && !HasEndedWithin(Uneven(i)); i++)
            {
                noteSent(output.Pulse(code));
            }

            if (HasEndedWithin(Afterwait))
            {
                listening.GetAwaiter().GetResult();
                throw new UserException("The source ended before the test did.");
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([listening], CancellationToken.None);
        }

        return LoopbackResult.Of([.. sent], seen, interval.TotalSeconds / 2);

        bool HasEndedWithin(TimeSpan wait) => Task.WaitAny([listening], (int)wait.TotalMilliseconds, cancellation) >= 0;
    }

    /// <summary>Steps of the golden ratio, so that the pulses keep time with no sample clock or USB poll.</summary>
    private TimeSpan Uneven(int pulse) => interval * (1 + (0.25 * (pulse * 0.618034 % 1)));
}
