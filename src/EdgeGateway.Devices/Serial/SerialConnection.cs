using EdgeGateway.Devices.Live;
using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Serial;

/// <summary>An open port that feeds a parser.</summary>
internal sealed class SerialConnection(SerialLine line, TimeProvider time, string? latencyWarning) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly byte[] buffer = new byte[4096];

    public SerialLine Line => line;

    public void Pump(PacketParser parser, IDeviceFeed feed)
    {
        feed.Warn("latency timer", latencyWarning);
        var count = 0;
        try
        {
            count = line.Read(buffer, Pause);
            parser.Parse(buffer.AsSpan(0, count), time.Seconds(), feed);
        }
        finally
        {
            // A hang-up comes here too.
            if (count == 0)
            {
                parser.Flush(feed);
            }
        }
    }

    public void Dispose() => line.Dispose();
}
