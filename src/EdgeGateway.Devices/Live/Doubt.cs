using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Live;

/// <summary>
/// Samples that came after a silence or a break. The first of them cannot tell a loss from a delay, so they are held
/// until they stop catching up: what lateness is left then is the loss.
/// </summary>
/// <param name="breakCause">Null where there was only a silence.</param>
internal sealed class Doubt(StreamLayout layout, DeviceTraits traits, string? breakCause)
{
    private const double SettlingSeconds = 0.3;
    private const double LongestSeconds = 3;
    private const double ProgressSeconds = 0.05;
    private const double ClockTolerance = 200e-6;

    /// <summary>Cut where the counter jumped: where each stretch begins in <see cref="Held"/>, and how late it was at best.</summary>
    private readonly List<(int Start, double Lateness)> stretches = [(0, double.PositiveInfinity)];
    private double? firstAt;
    private double progressAt;
    private double progressLateness = double.PositiveInfinity;

    public List<(SignalItem Item, double ArrivedAt)> Held { get; } = [];

    /// <summary>The slots that <see cref="Held"/> takes.</summary>
    public long Length { get; private set; }

    public bool HasSamples => firstAt is not null;

    private double Lateness => stretches.Min(stretch => stretch.Lateness);

    /// <summary>Within a quarter of a turn, the clock tells which turn the counter is in.</summary>
    private double Tolerance => traits.CounterPeriod is { } period ? layout.SecondsAt(period) / 4 : traits.LatenessSeconds;

    public void Hold(SampleBlock block, double arrivedAt, double lateness)
    {
        Held.Add((block, arrivedAt));
        Length += block.Count;
        firstAt ??= arrivedAt;
        stretches[^1] = (stretches[^1].Start, Math.Min(stretches[^1].Lateness, lateness));
        if (lateness < progressLateness - ProgressSeconds)
        {
            (progressAt, progressLateness) = (arrivedAt, lateness);
        }
    }

    public void Hold(SignalItem item)
    {
        if (item is Gap gap)
        {
            stretches.Add((Held.Count, double.PositiveInfinity));
            Length += gap.Length;
        }

        Held.Add((item, 0));
    }

    public bool IsSettled(double now) =>
        HasSamples && ((breakCause is null && Lateness < Tolerance) || now - progressAt >= SettlingSeconds || now - firstAt >= LongestSeconds);

    /// <summary>Adds the loss, if there was one, to <see cref="Held"/>.</summary>
    /// <param name="listedSeconds">How much of this outage is already on the timeline.</param>
    public void Settle(double listedSeconds)
    {
        var (lateness, lost) = (Lateness, Math.Max(0, layout.PositionAt(Lateness)));
        var estimate = new Gap(0, 0, lost, breakCause ?? GapCause.DeviceSilent).BoundedBy(traits.LatenessSeconds + ((listedSeconds + Math.Abs(lateness)) * ClockTolerance), layout);
        if (breakCause is not null)
        {
            Held.Insert(0, (estimate, 0));
        }
        else if (lateness >= Tolerance)
        {
            // A stretch that is later than the rest waited in a buffer, and the loss came after it.
            var at = stretches.Find(stretch => stretch.Lateness < lateness + (Tolerance / 4)).Start;
            var turns = traits.CounterPeriod is { } period ? period * (long)Math.Round((double)lost / period) : 0;
            if (turns == 0 || layout.SecondsAt(Math.Abs(lost - turns)) >= Tolerance)
            {
                Held.Insert(at, (estimate, 0));
            }
            else if (Held[at].Item is Gap counted)
            {
                Held[at] = (counted with { Length = counted.Length + turns }, 0);
            }
            else
            {
                Held.Insert(at, (new Gap(0, 0, turns, GapCause.PacketsLost), 0));
            }
        }
    }
}
