namespace EdgeGateway.Signals.Filters;

/// <summary>Bilinear-transform designs, prewarped so that each corner lies exactly where it is asked for.</summary>
internal static class FilterDesign
{
    public static Biquad[] ButterworthLowPass(int order, double cornerHz, double rateHz) =>
        Butterworth(order, Prewarp(cornerHz, rateHz), highPass: false);

    public static Biquad[] ButterworthHighPass(int order, double cornerHz, double rateHz) =>
        Butterworth(order, Prewarp(cornerHz, rateHz), highPass: true);

    /// <param name="widthHz">The distance between the two -3 dB points.</param>
    public static Biquad Notch(double centreHz, double widthHz, double rateHz)
    {
        RequireBelowNyquist(centreHz, rateHz);
        var gain = 1 / (1 + Prewarp(widthHz, rateHz));
        var middle = -2 * gain * double.CosPi(2 * centreHz / rateHz);
        return new(gain, middle, gain, middle, (2 * gain) - 1);
    }

    private static Biquad[] Butterworth(int order, double k, bool highPass)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(order, 1);
        var sign = highPass ? -1 : 1;
        var sections = new Biquad[(order + 1) / 2];
        for (var pair = 0; pair < order / 2; pair++)
        {
            var damping = 2 * k * double.SinPi((pair + 0.5) / order);
            var a0 = 1 + damping + (k * k);
            var b0 = (highPass ? 1 : k * k) / a0;
            sections[pair] = new(b0, 2 * sign * b0, b0, 2 * ((k * k) - 1) / a0, (1 - damping + (k * k)) / a0);
        }

        if (int.IsOddInteger(order))
        {
            var b0 = (highPass ? 1 : k) / (k + 1);
            sections[^1] = new(b0, sign * b0, 0, (k - 1) / (k + 1), 0);
        }

        return sections;
    }

    private static double Prewarp(double hz, double rateHz)
    {
        RequireBelowNyquist(hz, rateHz);
        return double.TanPi(hz / rateHz);
    }

    private static void RequireBelowNyquist(double hz, double rateHz)
    {
        if (!(hz > 0 && hz < rateHz / 2))
        {
            throw new ArgumentOutOfRangeException(nameof(hz), hz, $"A filter's frequency must lie between 0 and {rateHz / 2} Hz.");
        }
    }
}
