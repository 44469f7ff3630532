using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using EdgeGateway.Linux;
using static EdgeGateway.Devices.Cyton.CytonProtocol;

namespace EdgeGateway.Devices.Cyton;

/// <summary>Sends a board its commands, and reads the text that it answers with while it is not streaming.</summary>
internal sealed partial class CytonConsole(SerialLine line)
{
    private const int LongestReply = 8192;

    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan Spacing = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan StopDeadline = TimeSpan.FromSeconds(1.5), BannerDeadline = TimeSpan.FromSeconds(3), ReplyDeadline = TimeSpan.FromSeconds(1);

    private bool isTaciturn;

    /// <summary>Null for version 1, which does not state it.</summary>
    public string? Firmware { get; private set; }

    /// <summary>The dongle answers this itself, so it works with the board out of reach.</summary>
    public void Tune(int radioChannel, CancellationToken cancellation)
    {
        line.Write(Encoding.Latin1.GetBytes(TuneDongle(radioChannel)));
        Listen(ReplyDeadline, EndOfReply, cancellation);
    }

    /// <summary>Stops and resets the board, which may be streaming for an earlier program.</summary>
    /// <returns>Whether it has a Daisy.</returns>
    public bool Greet(CancellationToken cancellation)
    {
        var banner = "";

        // The radio may lose a command.
        for (var attempt = 0; attempt < 2 && (!banner.Contains(EndOfReply) || IsFailure(banner)); attempt++)
        {
            Send(Stop);
            Listen(StopDeadline, "", cancellation);
            Send(Reset);
            banner = Listen(BannerDeadline, EndOfReply, cancellation);
        }

        if (IsFailure(banner))
        {
            throw OutOfReach();
        }

        if (!banner.Contains(EndOfReply))
        {
            throw new IOException(banner.Length == 0
                ? $"Nothing answers on {line.Path}. Check that it is the Cyton's dongle, with its switch at GPIO 6, and the board's switch at PC."
                : $"What answers on {line.Path} is not a Cyton. Find the dongle's port with 'edge-gateway devices'.");
        }

        Firmware = FirmwareLine().Match(banner) is { Success: true } match ? match.Groups[1].Value : null;
        return banner.Contains("On Daisy", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Old firmware and simulators leave commands unanswered, so only a refusal is an error.</summary>
    public string Ask(string command, CancellationToken cancellation)
    {
        Send(command);
        var reply = Listen(isTaciturn ? Quiet : ReplyDeadline, EndOfReply, cancellation);
        isTaciturn = !reply.Contains(EndOfReply);
        return !IsFailure(reply) ? reply
            : throw (reply.Contains("Communications timeout") ? OutOfReach() : new IOException($"The Cyton on {line.Path} refused '{command}'. Switch it off and on again."));
    }

    public void Send(string command)
    {
        // Version 1 drops characters that follow each other closely.
        foreach (var part in Encoding.Latin1.GetBytes(command).Chunk(Firmware is null ? 1 : command.Length))
        {
            line.Write(part);
            if (command.Length > 1)
            {
                Thread.Sleep(Spacing);
            }
        }
    }

    private static bool IsFailure(string reply) => reply.LastIndexOf("Failure", StringComparison.Ordinal) > reply.LastIndexOf("ADS1299", StringComparison.Ordinal);

    [GeneratedRegex(@"Firmware: *v?([0-9][0-9A-Za-z.-]{0,23})")]
    private static partial Regex FirmwareLine();

    private IOException OutOfReach() => new(
        $"The dongle on {line.Path} cannot reach its Cyton. Switch the board to PC and check its battery. If it is on another radio channel, name that with radio=1 to 25.");

    /// <summary>Reads until the line is quiet after the awaited text, which may also occur within samples.</summary>
    private string Listen(TimeSpan deadline, string awaited, CancellationToken cancellation)
    {
        Span<byte> buffer = stackalloc byte[1024];
        var (text, clock) = ("", Stopwatch.StartNew());
        while (clock.Elapsed < deadline)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = line.Read(buffer, Quiet);
            if (count == 0 && text.Contains(awaited))
            {
                break;
            }

            text = text[Math.Max(0, text.Length - LongestReply)..] + Encoding.Latin1.GetString(buffer[..count]);
        }

        return text;
    }
}
