using EdgeGateway.Devices.Live;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Impedance;

/// <summary>Measures the electrodes one at a time, as channels under test disturb each other. It runs on the device's thread.</summary>
internal sealed class ImpedanceSweep(ITestCurrent driver, StreamLayout layout, DeviceTimeline timeline, IDeviceFeed feed, double seriesKiloohms)
{
    public const string Disturbance = "Impedance test current";

    private const double SettlingSeconds = 0.25;
    private const double LeastSeconds = 1;

    /// <summary>A good electrode gives a faint tone, and is measured for longer, until the reading is this sure.</summary>
    private const double WantedError = 0.01;
    private const double MostSeconds = 24;
    private const double MostKiloohms = 5000;
    private const double RailShare = 0.999;

    private readonly List<ElectrodeImpedance> readings = [];
    private ToneMeter? meter;
    private long injectedAt;
    private long settledAt;
    private double dueSeconds;
    private int railed;
    private bool isRetry;

    private int Index => driver.Current.Channels[readings.Count];

    private Channel Channel => layout.Channels[Index];

    public static double UsualSeconds(TestCurrent current) => current.Channels.Count * 2 * (SettlingSeconds + LeastSeconds);

    public void Observe(SignalItem item)
    {
        if (meter is not null && item is Gap { Accuracy: not GapAccuracy.Exact } gap)
        {
            // The tone's phase is lost with the count.
            Listen(gap.End());
        }
        else if (meter is not null && item is SampleBlock block)
        {
            for (var i = (int)Math.Clamp(settledAt - block.Position, 0, block.Count); i < block.Count; i++)
            {
                var raw = block.Raw(Index, i);
                meter.Add(block.Position + i, Channel.ToPhysical(raw));
                railed += raw >= Channel.Range?.Max * RailShare || raw <= Channel.Range?.Min * RailShare ? 1 : 0;
            }
        }
    }

    /// <returns>False once the result is reported.</returns>
    public bool Step()
    {
        if (meter is not null)
        {
            if (!TryRead(meter, out var kiloohms))
            {
                return true;
            }

            MarkDisturbance();
            isRetry = kiloohms is null && !isRetry;
            if (!isRetry)
            {
                readings.Add(new(Channel.Name, kiloohms));
            }
        }

        if (readings.Count == driver.Current.Channels.Count)
        {
            driver.Inject(null, feed);
            feed.Report(readings);
            return false;
        }

        injectedAt = timeline.Reached;
        driver.Inject(Index, feed);
        Listen(timeline.Reached);
        return true;
    }

    public void Abandon()
    {
        MarkDisturbance();
        driver.Inject(null, feed);
    }

    /// <summary>The mark reaches a little further, over samples that were under way when the current went off.</summary>
    public void MarkDisturbance()
    {
        if (meter is not null)
        {
            var seconds = layout.SecondsAt(timeline.Reached - injectedAt);
            feed.Mark(new(-seconds, seconds + SettlingSeconds, Marker.BadInterval, Disturbance) { Channel = Channel.Name });
            meter = null;
        }
    }

    private void Listen(long from) =>
        (meter, settledAt, dueSeconds, railed) = (new(layout.RateHz, driver.Current.FrequencyHz), from + layout.PositionAt(SettlingSeconds), LeastSeconds, 0);

    private bool TryRead(ToneMeter tone, out double? kiloohms)
    {
        kiloohms = null;
        var isOverdue = layout.SecondsAt(timeline.Position - injectedAt) > 2 * MostSeconds;
        if (tone.Seconds < dueSeconds || railed > 0)
        {
            return isOverdue || railed > 0;
        }

        var (current, (microvolts, error)) = (driver.Current, tone.Read());
        var perMicrovolt = 1 / (current.Nanoamperes * current.Response);
        var electrode = Math.Max(0, (microvolts * perMicrovolt) - current.SeriesKiloohms - seriesKiloohms);

        // A tone far below what the board's own resistor gives means that no current flows.
        var isAbsent = (microvolts + (3 * error)) * perMicrovolt < current.SeriesKiloohms / 2;
        kiloohms = electrode > MostKiloohms || isAbsent ? null : Math.Round(electrode, 2);
        dueSeconds = Math.Min(2 * dueSeconds, MostSeconds);
        return isOverdue || isAbsent || tone.Seconds >= MostSeconds || error * perMicrovolt <= WantedError * Math.Max(1, electrode);
    }
}
