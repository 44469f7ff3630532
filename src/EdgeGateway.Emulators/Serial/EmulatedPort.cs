using EdgeGateway.Devices;
using EdgeGateway.Linux;

namespace EdgeGateway.Emulators.Serial;

/// <summary>A pseudo-terminal with a <see cref="Mischief"/> on its wire. Seconds count from the device's first sample.</summary>
internal sealed class EmulatedPort : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(4);

    private readonly Mischief mischief;
    private readonly Queue<(byte[] Bytes, double Due)> underWay = [];
    private readonly DirectoryInfo? folder;
    private readonly string? link;
    private PseudoTerminal? terminal;

    public EmulatedPort(SourceSpec spec, Mischief mischief)
    {
        this.mischief = mischief;
        link = spec.Values["link"] is not "none" and var named ? named : null;
        if (link is not null && !IsFreeForLink(link))
        {
            throw spec.BadValue("link", "a new name in a folder that exists");
        }

        // A pseudo-terminal comes back under another number.
        if (link is null && spec.Values["unplug"] != "never")
        {
            folder = Directory.CreateTempSubdirectory("edge-emulator-");
            link = Path.Combine(folder.FullName, "port");
        }

        link = link is null ? null : Path.GetFullPath(link);
        Port = Plug();
    }

    public static IReadOnlyList<(string Key, string Default)> Options { get; } = [("link", "none"), .. Mischief.Options];

    public string Port { get; }

    public void Send(ReadOnlySpan<byte> packet, double seconds)
    {
        var (isLost, noise, delay) = (mischief.LosesPacket(), mischief.Noise(), mischief.DelaySeconds());
        if (!mischief.IsSilent(seconds) && !mischief.IsUnplugged(seconds))
        {
            underWay.Enqueue((isLost ? noise : [.. packet, .. noise], seconds + delay));
        }
    }

    /// <summary>Text that follows the packets under way, unharmed.</summary>
    public void Reply(byte[] text) => underWay.Enqueue((text, double.NegativeInfinity));

    /// <summary>Delivers what is due, and waits a few milliseconds for commands.</summary>
    /// <returns>How many bytes came.</returns>
    public int Exchange(Span<byte> commands, double seconds)
    {
        if (mischief.IsUnplugged(seconds))
        {
            Unplug();
            Thread.Sleep(Tick);
            return 0;
        }

        if (terminal is null)
        {
            Plug();
        }

        while (underWay.TryPeek(out var next) && next.Due <= seconds)
        {
            terminal!.Write(underWay.Dequeue().Bytes);
        }

        return terminal!.Read(commands, Tick);
    }

    public void Dispose()
    {
        Unplug();
        folder?.Delete(recursive: true);
    }

    /// <summary>A link that a killed emulator left behind may be replaced, and nothing else.</summary>
    private static bool IsFreeForLink(string path) =>
        path.Length > 0 && new FileInfo(path) is { Directory.Exists: true } file
        && (file.LinkTarget?.StartsWith("/dev/pts/", StringComparison.Ordinal) ?? !Path.Exists(path));

    private string Plug()
    {
        terminal = new();
        if (link is not null)
        {
            File.Delete(link);
            File.CreateSymbolicLink(link, terminal.Path);
        }

        return link ?? terminal.Path;
    }

    private void Unplug()
    {
        if (terminal is not null && link is not null)
        {
            File.Delete(link);
        }

        terminal?.Dispose();
        terminal = null;
        underWay.Clear();
    }
}
