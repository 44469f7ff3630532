using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Reading;

internal static class NoReading
{
    /// <summary>
    /// A raw value for missing samples, in a format that reserves none. It is the lowest of the narrowest word that
    /// the data leaves free, so that a 16-bit or 24-bit export can still hold the channel unchanged.
    /// </summary>
    public static int Below(double lowestRaw) => RawRange.Signed(lowestRaw > short.MinValue ? 16 : lowestRaw > -(1 << 23) ? 24 : 32).Min;
}
