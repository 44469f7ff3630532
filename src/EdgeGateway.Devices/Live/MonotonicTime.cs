namespace EdgeGateway.Devices.Live;

internal static class MonotonicTime
{
    /// <summary>For the system's provider this is CLOCK_MONOTONIC, by which the kernel also stamps GPIO edges.</summary>
    public static double Seconds(this TimeProvider time) => (double)time.GetTimestamp() / time.TimestampFrequency;
}
