namespace EdgeGateway.Gateway.Box.Power;

/// <param name="PercentPerHour">How fast the charge falls; null where the gauge cannot tell.</param>
/// <param name="IsExternal">The battery is being charged, or something else feeds the board.</param>
internal sealed record BatteryReading(double Percent, double? PercentPerHour, bool IsExternal);

internal interface IBatteryGauge : IDisposable
{
    /// <exception cref="IOException">The gauge is absent, or says what no battery could.</exception>
    BatteryReading Read();
}
