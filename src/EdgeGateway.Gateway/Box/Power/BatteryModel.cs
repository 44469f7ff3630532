using EdgeGateway.Gateway.Status;

namespace EdgeGateway.Gateway.Box.Power;

/// <summary>Makes steady verdicts of readings that jump with every burst of the modem.</summary>
internal sealed class BatteryModel(BatterySettings settings)
{
    private const int Window = 5;
    private const double AveragingSeconds = 1800, LowMarginPercent = 3, RestartMarginPercent = 10;

    private readonly Queue<double> percents = [];
    private (double PercentPerHour, int Count, double At)? drain;
    private bool isLow, isEmpty;

    /// <param name="mayChargeWhileRecording">False where the amplifier does not isolate the patient: a charger then restarts nothing.</param>
    public BatteryStatus Add(BatteryReading reading, double now, bool mayChargeWhileRecording)
    {
        percents.Enqueue(reading.Percent);
        if (percents.Count > Window)
        {
            percents.Dequeue();
        }

        var percent = percents.Order().ElementAt(percents.Count / 2);
        if (reading.IsExternal)
        {
            (isLow, isEmpty) = (false, isEmpty && !mayChargeWhileRecording);
            return new(percent, HoursLeft: null, isLow, isEmpty);
        }

        // A cell recovers once its load is gone, which must not start the recording again.
        isEmpty = percents.Count == Window && percent <= settings.StopPercent + (isEmpty ? RestartMarginPercent : 0);
        isLow = isEmpty || percent <= settings.LowPercent + (isLow ? LowMarginPercent : 0);
        if (reading.PercentPerHour is { } rate)
        {
            var (mean, count, at) = drain ?? (rate, 0, now);
            drain = (double.Lerp(mean, rate, Math.Clamp((now - at) / AveragingSeconds, 1.0 / (count + 1), 1)), count + 1, now);
        }

        return new(percent, drain is { PercentPerHour: > 0, Count: >= Window } usual ? Math.Max(0, percent - settings.StopPercent) / usual.PercentPerHour : null, isLow, isEmpty);
    }
}
