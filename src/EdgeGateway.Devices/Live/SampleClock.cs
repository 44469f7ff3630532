namespace EdgeGateway.Devices.Live;

/// <summary>When a stream's samples were taken, by the monotonic clock.</summary>
/// <param name="Pace">Seconds of the monotonic clock in one second of the stream.</param>
internal sealed record ClockLine(double Seconds, double At, double Pace)
{
    public double SecondsAt(double at) => Seconds + ((at - At) / Pace);
}

/// <summary>
/// Fits a device's crystal to the monotonic clock. Samples arrive late but never early, so only each second's promptest
/// arrival counts, and the line runs through the lower half of those: neither a stall nor one lucky packet moves it.
/// One thread observes, and any may read.
/// </summary>
internal sealed class SampleClock
{
    /// <summary>Crystals follow the temperature, so older ones are forgotten.</summary>
    private const int WindowSeconds = 300;
    private const int LeastSeconds = 20;

    /// <summary>An ADS1299 on its own oscillator may be off by 2.5 %.</summary>
    private const double MostDrift = 0.03;
    private const int Refinements = 4;

    private readonly List<Arrival> promptest = new(WindowSeconds + 1);
    private readonly double[] residuals = new double[WindowSeconds + 1];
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

    /// <summary>Tukey's resistant line: it is tilted until its first and last thirds lie equally far from it.</summary>
    private void Fit()
    {
        var (count, third) = (promptest.Count, promptest.Count / 3);
        for (var step = 0; step < Refinements && count >= LeastSeconds; step++)
        {
            var span = promptest[count - 1 - (third / 2)].Seconds - promptest[third / 2].Seconds;
            drift = Math.Clamp(drift + ((Offset(count - third, third) - Offset(0, third)) / span), -MostDrift, MostDrift);
        }

        line = new(0, Offset(0, count), 1 + drift);
    }

    private double Offset(int start, int count)
    {
        var sorted = residuals.AsSpan(0, count);
        for (var i = 0; i < count; i++)
        {
            sorted[i] = promptest[start + i].Lag - (drift * promptest[start + i].Seconds);
        }

        sorted.Sort();
        var (half, sum) = ((count + 1) / 2, 0.0);
        foreach (var residual in sorted[..half])
        {
            sum += residual;
        }

        return sum / half;
    }

    private readonly record struct Arrival(double Seconds, double Lag);
}
