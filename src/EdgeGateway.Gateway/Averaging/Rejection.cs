using EdgeGateway.Gateway.Workspaces;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>The four rules against artefacts, for one channel of a segment, in µV.</summary>
internal static class Rejection
{
    public static Verdict Judge(this RejectionRules rules, ReadOnlySpan<double> values, double rateHz)
    {
        var (min, max, step) = (double.PositiveInfinity, double.NegativeInfinity, 0.0);
        for (var i = 0; i < values.Length; i++)
        {
            (min, max, step) = (Math.Min(min, values[i]), Math.Max(max, values[i]), i == 0 ? 0 : Math.Max(step, Math.Abs(values[i] - values[i - 1])));
        }

        return step > rules.GradientUv ? Verdict.Gradient
            : max - min > rules.DifferenceUv ? Verdict.Difference
            : Math.Max(max, -min) > rules.AmplitudeUv ? Verdict.Amplitude
            : rules.LowActivityUv is { } least && HasStillStretch(values, (int)Math.Max(2, Math.Round(rules.LowActivityMs * rateHz / 1000)), least) ? Verdict.LowActivity
            : Verdict.Accepted;
    }

    /// <summary>Each stretch is searched from its end: once its tail moves enough, so does every stretch that holds that tail.</summary>
    private static bool HasStillStretch(ReadOnlySpan<double> values, int points, double least)
    {
        for (var start = 0; start <= values.Length - points;)
        {
            var (min, max, i) = (double.PositiveInfinity, double.NegativeInfinity, start + points - 1);
            for (; i >= start; i--)
            {
                (min, max) = (Math.Min(min, values[i]), Math.Max(max, values[i]));
                if (max - min >= least)
                {
                    break;
                }
            }

            if (i < start)
            {
                return true;
            }

            start = i + 1;
        }

        return false;
    }
}
