using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EdgeGateway.Gateway.Tests.Sharing;

/// <summary>A reader that shares no code with the product's.</summary>
internal sealed class PlainRdaClient : IDisposable
{
    private readonly TcpClient tcp = new() { ReceiveTimeout = (int)Wait.Deadline.TotalMilliseconds };
    private readonly BinaryReader wire;

    public PlainRdaClient(int port)
    {
        tcp.Connect(IPAddress.Loopback, port);
        wire = new(tcp.GetStream());
    }

    public double IntervalMicroseconds { get; private set; }

    public double[] Resolutions { get; private set; } = [];

    public string[] Names { get; private set; } = [];

    /// <summary>Values are in µV, channel fastest.</summary>
    public List<(uint Number, int Points, double[] Values)> Blocks { get; } = [];

    public List<(uint Block, int Position, int Points, int Channel, string Type, string Description)> Markers { get; } = [];

    public List<int> Types { get; } = [];

    /// <returns>False if the connection ended first.</returns>
    public bool ReadUntil(int type)
    {
        while (wire.ReadBytes(24) is { Length: 24 } header)
        {
            Assert.Equal(new Guid("4358458E-C996-4C86-AF4A-98BBF6C91450"), new Guid(header[..16]));
            var length = BitConverter.ToInt32(header, 16) - 24;
            using var body = new BinaryReader(new MemoryStream(wire.ReadBytes(length)));
            if (body.BaseStream.Length < length)
            {
                break;
            }

            Types.Add(BitConverter.ToInt32(header, 20));
            Parse(Types[^1], body);
            if (Types[^1] == type)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        wire.Dispose();
        tcp.Dispose();
    }

    private static string[] Texts(BinaryReader body, int bytes) => Encoding.UTF8.GetString(body.ReadBytes(bytes)).Split('\0')[..^1];

    private void Parse(int type, BinaryReader body)
    {
        if (type == 1)
        {
            var channels = body.ReadInt32();
            IntervalMicroseconds = body.ReadDouble();
            Resolutions = [.. Enumerable.Range(0, channels).Select(_ => body.ReadDouble())];
            Names = Texts(body, (int)body.BaseStream.Length);
        }
        else if (type is 2 or 4)
        {
            var (number, points, markers) = (body.ReadUInt32(), body.ReadInt32(), body.ReadInt32());
            Blocks.Add((number, points, [.. Enumerable.Range(0, points * Names.Length).Select(i => (type == 2 ? body.ReadInt16() : body.ReadSingle()) * Resolutions[i % Names.Length])]));
            for (; markers > 0; markers--)
            {
                var (size, position, length, channel) = (body.ReadInt32(), body.ReadInt32(), body.ReadInt32(), body.ReadInt32());
                var texts = Texts(body, size - 16);
                Markers.Add((number, position, length, channel, texts[0], texts[1]));
            }

            Assert.Equal(body.BaseStream.Length, body.BaseStream.Position);
        }
    }
}
