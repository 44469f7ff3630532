using EdgeGateway.Devices.Cyton;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.ModularEeg;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Emulators;
using EdgeGateway.Emulators.Cyton;
using EdgeGateway.Emulators.ModularEeg;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Serial;

/// <summary>An emulator, and the real driver on its port.</summary>
internal sealed class Bench : IDisposable
{
    private readonly RunningEmulator emulator;

    /// <param name="options">For the source, with a leading comma.</param>
    public Bench(string device, string options = "")
    {
        emulator = new(Emulations.Open(device), new());
        try
        {
            Source = (DeviceSource)Sources.Open(emulator.Emulator.Source + options, new());
        }
        catch
        {
            emulator.Dispose();
            throw;
        }
    }

    public DeviceSource Source { get; }

    public static CytonBoard Cyton(string device, string commands = "")
    {
        var board = new CytonBoard(Spec(device));
        commands.ToList().ForEach(character => board.Receive(character));
        return board;
    }

    public static CytonSettings CytonSettings(int channels, string options = "") => new(SourceSpec.Parse($"cyton:port{options}", CytonDevice.Kinds).Spec, channels);

    public static PacketParser CytonParser(int channels) => new(new CytonDecoder(channels), CytonSettings(channels).Layout);

    public static PacketParser P2Parser()
    {
        using var device = new P2Device(SourceSpec.Parse("olimex:port", P2Device.Kinds).Spec, new(), "", ChannelKind.Ecg);
        return new(new P2Decoder(P2Decoder.Channels), device.Layout);
    }

    public static List<byte[]> Packets(CytonBoard board, int conversions) =>
        [.. Enumerable.Range(0, conversions).Select(_ => new byte[CytonProtocol.PacketLength]).Where(packet => board.Convert(packet))];

    /// <summary>What an emulator samples, and a parser for it.</summary>
    public static (Func<long, int, int> Word, int Rows, Func<PacketParser> Parser) Truth(string device)
    {
        if (device.StartsWith("modulareeg", StringComparison.Ordinal))
        {
            return (new P2Board(Spec(device)).Word, P2Decoder.Channels + 1, P2Parser);
        }

        var board = Cyton(device);
        return (board.Word, board.Inputs.Settings.Length, () => CytonParser(board.Inputs.Settings.Length));
    }

    public static List<byte[]> Packets(string device, int count)
    {
        if (!device.StartsWith("modulareeg", StringComparison.Ordinal))
        {
            return Packets(Cyton(device, "b"), count);
        }

        var (board, packets) = (new P2Board(Spec(device)), new List<byte[]>());
        while (packets.Count < count)
        {
            packets.Add(new byte[P2Decoder.PacketLength]);
            board.Write(packets.Count - 1, packets[^1]);
        }

        return packets;
    }

    public void Dispose()
    {
        Source.Dispose();
        emulator.Dispose();
    }

    private static SourceSpec Spec(string device) => SourceSpec.Parse(device, Emulations.Kinds).Spec;
}
