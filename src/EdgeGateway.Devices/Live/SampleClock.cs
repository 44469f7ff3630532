namespace EdgeGateway.Devices.Live;

/// <summary>When a stream's samples were taken, by the monotonic clock.</summary>
/// <param name="Pace">Seconds of the monotonic clock in one second of the stream.</param>
internal sealed record ClockLine(double Seconds, double At, double Pace)
{
    public double SecondsAt(double at) => Seconds + ((at - At) / Pace);
}

/// <summary>
/// Fits a device's crystal to the monotonic clock. Samples arrive late but never early, so the line lies under all
/// arrivals: it is the edge of their lower convex hull that spans the middle. One thread observes, and any may read.
/// </summary>
internal sealed class SampleClock
{
    /// <summary>One arrival is kept for each second. Crystals follow the temperature, so older ones are forgotten.</summary>
    private const int WindowSeconds = 300;
    private const double LeastSpanSeconds = 20;
    private const double MostDrift = 1e-3;

    private readonly List<Arrival> promptest = new(WindowSeconds + 1);
    private readonly List<Arrival> hull = new(WindowSeconds + 1);
    private volatile ClockLine? line;
    private double drift;

    /// <summary>Null before the first sample.</summary>
    public ClockLine? Line => line;

    /// <param name="seconds">Where in the stream the last sample lies that arrived.</param>
    public void Observe(double seconds, double arrivedAt)
    {
        var arrival = new Arrival(seconds, arrivedAt - seconds);
        if (promptest.Count == 0 || Math.Floor(seconds) != Math.Floor(promptest[^1].Seconds))
        {
            promptest.RemoveRange(0, promptest.Count / WindowSeconds);
            promptest.Add(arrival);
            Fit();
        }
        else if (arrival.Lag < promptest[^1].Lag)
        {
            promptest[^1] = arrival;
            if (promptest.Count == 1)
            {
                Fit();
            }
        }
    }

    /// <summary>After a gap of uncertain length the offset is new, but the crystal is the same.</summary>
    public void Restart() => promptest.Clear();

    private static double Slope(Arrival from, Arrival to) => (to.Lag - from.Lag) / (to.Seconds - from.Seconds);

    private void Fit()
    {
        hull.Clear();
        foreach (var arrival in promptest)
        {
            while (hull is [.., var before, var last] && Slope(before, last) >= Slope(last, arrival))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(arrival);
        }

        var (first, latest) = (hull[0].Seconds, hull[^1].Seconds);
        if (latest - first >= LeastSpanSeconds)
        {
            var after = hull.FindIndex(corner => corner.Seconds > (first + latest) / 2);
            drift = Math.Clamp(Slope(hull[after - 1], hull[after]), -MostDrift, MostDrift);
        }

        var lowest = hull.MinBy(corner => corner.Lag - (drift * corner.Seconds));
        line = new(lowest.Seconds, lowest.Seconds + lowest.Lag, 1 + drift);
    }

    private readonly record struct Arrival(double Seconds, double Lag);
}
