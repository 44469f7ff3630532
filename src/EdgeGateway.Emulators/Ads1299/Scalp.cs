using EdgeGateway.Devices.Synthetic;

namespace EdgeGateway.Emulators.Ads1299;

/// <summary>The synthetic amplifier's subject, behind electrodes of a given impedance.</summary>
/// <param name="kiloohms">One for each channel; null for an electrode that is off.</param>
internal sealed class Scalp(IReadOnlyList<double?> kiloohms, double rateHz, int seed)
{
    private const double MainsHz = 50, NoiseMicrovolts = 0.8;

    /// <summary>Its last channel is the ECG, which no input here is wired to.</summary>
    private readonly Subject subject = new SyntheticAmplifier(kiloohms.Count + 1, rateHz, seed, MainsHz).Subject;
    private readonly Noise noise = new((ulong)seed);
    private readonly double[] voltages = new double[kiloohms.Count + 1];
    private long cached = -1;

    public bool IsOff(int channel) => kiloohms[channel] is null;

    /// <summary>The voltage at an input through which a current flows. An open input drifts to the rail.</summary>
    public double Microvolts(long number, int channel, double nanoamperes)
    {
        if (cached != number)
        {
            subject.Microvolts((cached = number) / rateHz, voltages);
        }

        var hum = subject.HumMicrovolts(channel) * double.SinPi(2 * MainsHz * number / rateHz);
        return voltages[channel] + hum + (NoiseMicrovolts * noise.Fork(channel).At(number)) + (nanoamperes * kiloohms[channel]) ?? double.PositiveInfinity;
    }
}
