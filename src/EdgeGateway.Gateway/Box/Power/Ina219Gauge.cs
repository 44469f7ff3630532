using System.Device.I2c;

namespace EdgeGateway.Gateway.Box.Power;

/// <summary>A shunt in the battery's lead. The charge is estimated from the voltage of a lithium-ion cell.</summary>
/// <remarks>Not through its binding, which reads the shunt as unsigned and calls UnitsNet, which Native AOT cannot trim safely.</remarks>
internal sealed class Ina219Gauge(I2cDevice device, BatterySettings battery) : IBatteryGauge
{
    public const int UsualAddress = 0x40;

    private const byte Configuration = 0, ShuntVoltage = 1, BusVoltage = 2;
    private const double ShuntVoltsPerCount = 10e-6, BusVoltsPerCount = 0.004;

    /// <summary>No board runs on less, so something else must be feeding it.</summary>
    private const double IdleAmperes = 0.01;
    private const double LeastCellVolts = 2.4, MostCellVolts = 4.5;

    /// <summary>A typical cell under a light load. Real ones differ by ten points and more in the middle.</summary>
    private static readonly (double Volts, double Percent)[] Curve = [(3.0, 0), (3.3, 5), (3.45, 12), (3.6, 35), (3.7, 50), (3.85, 67), (4.0, 84), (4.15, 100)];

    private bool isReset;

    public BatteryReading Read()
    {
        if (!isReset)
        {
            Reset();
        }

        var volts = (device.ReadWord(BusVoltage) >> 3) * BusVoltsPerCount;
        var amperes = (short)device.ReadWord(ShuntVoltage) * ShuntVoltsPerCount / battery.ShuntOhms;
        return volts / battery.Cells is >= LeastCellVolts and <= MostCellVolts and var cell
            ? new(PercentAt(cell), 100 * amperes / battery.AmpereHours, IsExternal: amperes < IdleAmperes)
            : throw new IOException($"It reads {volts:F0} V or so, which does not fit {battery.Cells} lithium-ion cells in series. Check box.battery.cells and the wiring.");
    }

    public void Dispose() => device.Dispose();

    private static double PercentAt(double volts)
    {
        var above = Array.FindIndex(Curve, point => point.Volts > volts);
        if (above <= 0)
        {
            return above == 0 ? 0 : 100;
        }

        var (low, high) = (Curve[above - 1], Curve[above]);
        return double.Lerp(low.Percent, high.Percent, (volts - low.Volts) / (high.Volts - low.Volts));
    }

    /// <summary>The chip's defaults fit: 32 V, 320 mV and continuous conversion.</summary>
    private void Reset()
    {
        device.Write([Configuration, 0x80, 0x00]);

        // Its registers hold zeros until the first conversions are done, which takes about a millisecond.
        Thread.Sleep(5);
        isReset = true;
    }
}
