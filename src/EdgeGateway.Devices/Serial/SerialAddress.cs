using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Serial;

/// <summary>Finds the same adapter again after an unplugging, which may give it another ttyUSB number.</summary>
/// <param name="root">Where dev/serial and sys are.</param>
internal sealed class SerialAddress(string path, string root = "/")
{
    private const int NotPermitted = 1, NoSuchFile = 2, NoSuchAddress = 6, AccessDenied = 13, Busy = 16, NoSuchDevice = 19;

    private static readonly string[] LinkFolders = ["dev/serial/by-id", "dev/serial/by-path"];

    private string? identity;
    private bool isGoneForGood;

    public SerialConnection Open(int baud, TimeProvider time)
    {
        var port = identity ?? path;

        // The number of a closed pseudo-terminal goes to the next one, which may be somebody's shell.
        isGoneForGood |= identity is not null && port.StartsWith("/dev/pts/", StringComparison.Ordinal) && !Path.Exists(port);
        if (isGoneForGood)
        {
            throw new IOException($"The pseudo-terminal {port} was closed. To reconnect to one, name a symbolic link to it.");
        }

        try
        {
            var node = TargetOf(port);
            var stable = identity ?? StableLinkTo(node);
            var line = SerialLine.Open(port, baud);
            identity = stable;
            return new(line, time, ShortenLatency(node));
        }
        catch (IOException failure) when (Advice(failure.HResult) is { } advice)
        {
            throw new IOException($"{failure.Message} {advice}", failure);
        }
    }

    private static string? Advice(int errno) => errno switch
    {
        NoSuchFile or NoSuchAddress or NoSuchDevice => "Plug the device in, or find its port with 'edge-gateway devices'.",
        AccessDenied or NotPermitted => "Add this user to the group dialout ('sudo usermod -aG dialout USER'), and log in again.",
        Busy => "Close the program that holds it, such as ModemManager or a serial monitor.",
        _ => null,
    };

    private static string TargetOf(string link)
    {
        try
        {
            return new FileInfo(link).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? Path.GetFullPath(link);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Opening it will say what is wrong.
            return link;
        }
    }

    /// <summary>A link that the user named is the identity that the user wants.</summary>
    private string StableLinkTo(string node) => node != Path.GetFullPath(path) ? path
        : LinkFolders.SelectMany(LinksIn).FirstOrDefault(link => TargetOf(link) == node) ?? path;

    private IEnumerable<string> LinksIn(string folder)
    {
        try
        {
            return Directory.GetFileSystemEntries(Path.Combine(root, folder)).Order(StringComparer.Ordinal);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <returns>A warning, where an FTDI adapter keeps holding bytes back.</returns>
    private string? ShortenLatency(string node)
    {
        var timer = Path.Combine(root, "sys/bus/usb-serial/devices", Path.GetFileName(node), "latency_timer");
        try
        {
            if (Path.Exists(timer) && File.ReadAllText(timer).Trim() != "1")
            {
                File.WriteAllText(timer, "1");
            }

            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $"The FTDI latency timer of {node} cannot be set to 1 ms, so samples come in bursts. Add the udev rule "
                + """ACTION=="add", SUBSYSTEM=="usb-serial", DRIVER=="ftdi_sio", ATTR{latency_timer}="1" and plug it in again.""";
        }
    }
}
