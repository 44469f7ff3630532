using System.Device.I2c;

namespace EdgeGateway.Gateway.Box.Power;

/// <summary>A chip that models the cell itself. The bindings have none for it.</summary>
internal sealed class Max17048Gauge(I2cDevice device) : IBatteryGauge
{
    public const int UsualAddress = 0x36;

    private const byte CellVoltage = 0x02, StateOfCharge = 0x04, ChargeRate = 0x16;
    private const double VoltsPerCount = 78.125e-6, PercentPerHourPerCount = 0.208;

    /// <summary>A cell that recovers from a load also seems to gain a little.</summary>
    private const double ChargingPercentPerHour = 1;

    public BatteryReading Read()
    {
        var (volts, percent, gain) = (device.ReadWord(CellVoltage) * VoltsPerCount, device.ReadWord(StateOfCharge) / 256.0, (short)device.ReadWord(ChargeRate) * PercentPerHourPerCount);
        return volts is > 2 and < 4.6
            ? new(Math.Min(100, percent), -gain, IsExternal: gain > ChargingPercentPerHour)
            : throw new IOException($"It reads {volts:F0} V or so, which is no lithium-ion cell. Check the wiring.");
    }

    public void Dispose() => device.Dispose();
}
