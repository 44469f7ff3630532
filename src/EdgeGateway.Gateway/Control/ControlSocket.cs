using System.Net.Sockets;
using System.Text;
using EdgeGateway.Gateway.Remote;
using EdgeGateway.Link.Remote;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Control;

/// <summary>
/// Commands from the same board, through a socket in the data folder, which only its owner can enter.
/// A request is the verb and its arguments with NUL between them; the answer is + or -, and a text.
/// </summary>
internal static class ControlSocket
{
    private const string FileName = "control";
    private const int MaxBytes = 1 << 16;
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);

    /// <summary>Returns once it is stopped. Without a socket the gateway still records, and says why there is none.</summary>
    public static async Task ServeAsync(Station station, CancellationToken stop)
    {
        var path = Path.Combine(station.Settings.DataFolder, FileName);
        using var folder = FileSystem.OpenFolder(station.Settings.DataFolder);
        using var listener = NewSocket();
        try
        {
            File.Delete(path);
            listener.Bind(EndPointIn(folder));
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            listener.Listen();
            while (true)
            {
                _ = AnswerAsync(station, await listener.AcceptAsync(stop));
            }
        }
        catch (Exception failure) when (failure is SocketException or IOException or UnauthorizedAccessException)
        {
            station.Status.Note("control", $"The control command cannot reach this gateway: {failure.Message}");
        }
        catch (OperationCanceledException)
        {
            // Closing the listener removes its file.
        }
    }

    public static async Task<CommandResult> AskAsync(string dataFolder, IEnumerable<string> words, CancellationToken cancellation)
    {
        using var folder = FileSystem.OpenFolder(dataFolder);
        using var socket = NewSocket();
        try
        {
            await socket.ConnectAsync(EndPointIn(folder), cancellation);
        }
        catch (SocketException failure)
        {
            throw new UserException(failure.SocketErrorCode == SocketError.AccessDenied ? "Only the gateway's own user may control it." : $"No gateway is running on {dataFolder}.");
        }

        await SendAsync(socket, string.Join('\0', words), cancellation);
        return await ReceiveAsync(socket, cancellation) is [var sign, .. var text] ? new(sign == '+', text) : throw new UserException("The gateway stopped before it answered.");
    }

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    /// <summary>By way of the open folder, as a socket's path has at most 108 bytes.</summary>
    private static UnixDomainSocketEndPoint EndPointIn(System.Runtime.InteropServices.SafeHandle folder) => new($"/proc/self/fd/{folder.DangerousGetHandle()}/{FileName}");

    private static async Task AnswerAsync(Station station, Socket client)
    {
        using var deadline = new CancellationTokenSource(Deadline);
        using (client)
        {
            var words = (await ReceiveAsync(client, deadline.Token)).Split('\0');
            var result = await Verbs.ExecuteAsync(station, new(words[0], words[1..]));
            await SendAsync(client, (result.Ok ? '+' : '-') + result.Text, deadline.Token);
        }
    }

    private static async Task SendAsync(Socket socket, string text, CancellationToken cancellation)
    {
        await socket.SendAsync(Encoding.UTF8.GetBytes(text), cancellation);
        socket.Shutdown(SocketShutdown.Send);
    }

    private static async Task<string> ReceiveAsync(Socket socket, CancellationToken cancellation)
    {
        var (bytes, length) = (new byte[MaxBytes], 0);
        while (length < MaxBytes && await socket.ReceiveAsync(bytes.AsMemory(length), cancellation) is > 0 and var count)
        {
            length += count;
        }

        return Encoding.UTF8.GetString(bytes, 0, length);
    }
}
