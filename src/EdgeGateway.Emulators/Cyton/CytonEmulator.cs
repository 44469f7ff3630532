using System.Diagnostics;
using System.Text;
using EdgeGateway.Devices;
using EdgeGateway.Devices.Cyton;
using EdgeGateway.Devices.Live;
using EdgeGateway.Emulators.Serial;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Emulators.Cyton;

/// <summary>A dongle on a pseudo-terminal, with a <see cref="CytonBoard"/> behind its radio. Unplugging the dongle leaves the board running.</summary>
internal sealed class CytonEmulator : IEmulator
{
    private const char RadioKey = '\u00F0';
    private const string OutOfReach = "Failure: Communications timeout - Device failed to poll Host" + EndOfReply;

    private readonly CytonBoard board;
    private readonly Mischief mischief;
    private readonly EmulatedPort port;
    private readonly string state;
    private readonly int boardRadio;
    private readonly Stopwatch clock = new();
    private int dongleRadio = 1;
    private string radioCommand = "";

    public CytonEmulator(SourceSpec spec)
    {
        (board, mischief) = (new(spec), new(spec));
        (state, boardRadio) = (spec.Choice("state", "idle", "streaming", "off"), spec.WholeNumber("radio", 1, 25));
        port = new(spec, mischief);
    }

    public static EmulatorKind Kind { get; } = new("cyton", "OpenBCI Cyton and its dongle, on a pseudo-terminal", spec => new CytonEmulator(spec))
    {
        Options = [("daisy", "no"), ("kiloohms", "5"), ("mains", "50"), ("firmware", "3"), ("state", "idle"), ("radio", "1"), .. EmulatedPort.Options],
    };

    public string Source => $"cyton:{port.Port}";

    private bool IsLinked => state != "off" && dongleRadio == boardRadio;

    public IDevice OpenDevice(SourceOptions options) => new CytonDevice(SourceSpec.Parse(Source, CytonDevice.Kinds).Spec, options);

    public void Run(CancellationToken cancellation)
    {
        Span<byte> commands = stackalloc byte[256];
        if (state == "streaming")
        {
            board.Receive(Start[0]);
        }

        while (!cancellation.IsCancellationRequested)
        {
            var count = port.Exchange(commands, CatchUp());
            var seconds = CatchUp();
            foreach (var character in commands[..count])
            {
                if (Receive((char)character, seconds) is { } reply)
                {
                    port.Reply(Encoding.Latin1.GetBytes(reply));
                }
            }
        }
    }

    public void Dispose() => port.Dispose();

    /// <summary>Makes the conversions that are due.</summary>
    /// <returns>The seconds since the first; before it, a time at which no fault is due.</returns>
    private double CatchUp()
    {
        if (board.IsStreaming)
        {
            clock.Start();
        }

        Span<byte> packet = stackalloc byte[PacketLength];
        var seconds = clock.IsRunning ? clock.Elapsed.TotalSeconds : -1;
        while (board.Conversion / (PacketsPerSecond * mischief.Speed) is var due && due <= seconds)
        {
            if (board.Convert(packet) && IsLinked)
            {
                port.Send(packet, due);
            }
        }

        return seconds;
    }

    private string? Receive(char character, double seconds)
    {
        if (character != RadioKey && radioCommand.Length == 0)
        {
            return IsLinked && !mischief.IsSilent(seconds) ? board.Receive(character) : OutOfReach;
        }

        radioCommand += character;
        var reply = radioCommand switch
        {
            [_] or [_, '\u0002'] => null,
            [_, '\u0002', var channel] => $"Success: Host override - Channel number: {dongleRadio = channel}",
            [_, '\u0007'] => IsLinked ? "Success: System is Up" : "Failure: System is Down",
            _ => "Failure: unknown radio command",
        };
        radioCommand = reply is null ? radioCommand : "";
        return reply is null ? null : reply + EndOfReply;
    }
}
