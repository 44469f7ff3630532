using System.Numerics;
using System.Runtime.InteropServices;
using EdgeGateway.Signals.Filters;

namespace EdgeGateway.Signals.Monitoring;

/// <summary>Measures hum as one Fourier term of each second, under a Hann window that forgives the grid's wander.</summary>
internal sealed class MainsMeter(int stride, double mainsHz, double rateHz)
{
    private readonly int window = (int)Math.Ceiling(rateHz);
    private readonly Vector<double>[] real = new Vector<double>[stride / Vector<double>.Count];
    private readonly Vector<double>[] imaginary = new Vector<double>[stride / Vector<double>.Count];
    private readonly Vector<double>[] held = new Vector<double>[stride / Vector<double>.Count];
    private readonly Vector<double>[] rms = new Vector<double>[stride / Vector<double>.Count];
    private int filled;

    /// <summary>Of the last whole second.</summary>
    public double Rms(int channel) => rms[channel / Vector<double>.Count][channel % Vector<double>.Count];

    public void Restart()
    {
        Array.Clear(real);
        Array.Clear(imaginary);
        filled = 0;
    }

    public void Add(ReadOnlySpan<double> frames)
    {
        if (!MonitorSettings.Fits(mainsHz, rateHz))
        {
            return;
        }

        var limit = new Vector<double>(BiquadCascade.LargestReading);
        for (var rest = MemoryMarshal.Cast<double, Vector<double>>(frames); !rest.IsEmpty; rest = rest[held.Length..])
        {
            var weight = (1 - double.CosPi(2.0 * filled / window)) / window;
            var (sin, cos) = double.SinCosPi(2 * mainsHz * filled / rateHz);
            for (var i = 0; i < held.Length; i++)
            {
                held[i] = Vector.ConditionalSelect(Vector.LessThanOrEqual<double>(Vector.Abs(rest[i]), limit), rest[i], held[i]);
                real[i] += held[i] * (weight * cos);
                imaginary[i] += held[i] * (weight * sin);
            }

            if (++filled == window)
            {
                CloseWindow();
            }
        }
    }

    private void CloseWindow()
    {
        for (var i = 0; i < rms.Length; i++)
        {
            rms[i] = Vector.SquareRoot(2 * ((real[i] * real[i]) + (imaginary[i] * imaginary[i])));
        }

        Restart();
    }
}
