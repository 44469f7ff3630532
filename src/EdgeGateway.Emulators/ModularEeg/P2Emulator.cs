using System.Diagnostics;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.ModularEeg;
using EdgeGateway.Emulators.Serial;
using EdgeGateway.Signals;

namespace EdgeGateway.Emulators.ModularEeg;

/// <summary>A <see cref="P2Board"/> on a pseudo-terminal. It sends from the start, whether or not anyone listens.</summary>
internal sealed class P2Emulator : IEmulator
{
    private const int UsualRateHz = 256;

    private readonly P2Board board;
    private readonly Mischief mischief;
    private readonly EmulatedPort port;

    public P2Emulator(SourceSpec spec)
    {
        (board, mischief) = (new(spec), new(spec));
        port = new(spec, mischief);
    }

    public static EmulatorKind Kind { get; } = new("modulareeg", "ModularEEG, packet format 2, on a pseudo-terminal", spec => new P2Emulator(spec))
    {
        Options = [("rate", $"{UsualRateHz}"), ("mains", "50"), .. EmulatedPort.Options],
    };

    public string Source => $"modulareeg:{port.Port}" + (board.RateHz == UsualRateHz ? "" : $",baud=115200,rate={board.RateHz}");

    public IDevice OpenDevice(SourceOptions options) => new P2Device(SourceSpec.Parse(Source, P2Device.Kinds).Spec, options, "OpenEEG ModularEEG", ChannelKind.Eeg);

    public void Run(CancellationToken cancellation)
    {
        Span<byte> packet = stackalloc byte[P2Decoder.PacketLength];
        Span<byte> ignored = stackalloc byte[256];
        var (clock, sample) = (Stopwatch.StartNew(), 0L);
        while (!cancellation.IsCancellationRequested)
        {
            var seconds = clock.Elapsed.TotalSeconds;
            while (sample / (board.RateHz * mischief.Speed) is var due && due <= seconds)
            {
                board.Write(sample++, packet);
                port.Send(packet, due);
            }

            port.Exchange(ignored, seconds);
        }
    }

    public void Dispose() => port.Dispose();
}
