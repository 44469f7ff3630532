namespace EdgeGateway.Gateway.Status;

/// <param name="HoursLeft">Until the clean stop, at the recent drain; null while charging or not yet known.</param>
/// <param name="IsEmpty">Nothing may be recorded.</param>
internal sealed record BatteryStatus(double Percent, double? HoursLeft, bool IsLow, bool IsEmpty);

/// <param name="Battery">Null without a working gauge.</param>
/// <param name="IsExternal">External power was seen. False is no proof of the opposite.</param>
internal sealed record PowerStatus(BatteryStatus? Battery, bool IsExternal);
