using EdgeGateway.Signals;
using Tmds.DBus.Protocol;

namespace EdgeGateway.Gateway.Network;

internal delegate void ArgumentWriter(ref MessageWriter writer);

/// <summary>Calls to NetworkManager over D-Bus. Each failure is a <see cref="UserException"/> that says what is wrong.</summary>
internal sealed class NetworkBus(DBusConnection connection, CancellationToken stop) : IDisposable
{
    public const string Service = "org.freedesktop.NetworkManager";

    private const string Absent = "NetworkManager is not running on this gateway, so Wi-Fi cannot be set up from here.";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    public static async Task<NetworkBus> ConnectAsync(string? address, CancellationToken stop)
    {
        var connection = new DBusConnection(address ?? DBusAddress.System ?? throw new UserException(Absent));
        try
        {
            await connection.ConnectAsync().AsTask().WaitAsync(Patience, stop);
            return new(connection, stop);
        }
        catch (Exception failure)
        {
            connection.Dispose();
            stop.ThrowIfCancellationRequested();
            throw new UserException(Absent, failure);
        }
    }

    /// <param name="member">Its interface and name below the service's, such as "Settings.ListConnections".</param>
    public Task<T> CallAsync<T>(string path, string member, MessageValueReader<T> read, string? signature = null, ArgumentWriter? write = null) =>
        SendAsync(path, $"{Service}.{member}", read, signature, write);

    public Task CallAsync(string path, string member, string? signature = null, ArgumentWriter? write = null) => CallAsync(path, member, (_, _) => true, signature, write);

    /// <param name="kind">The interface below the service's; empty for that itself.</param>
    public Task<Dictionary<string, VariantValue>> PropertiesAsync(string path, string kind) => SendAsync(
        path, "org.freedesktop.DBus.Properties.GetAll", (reply, _) => reply.GetBodyReader().ReadDictionaryOfStringToVariantValue(), "s",
        (ref writer) => writer.WriteString($"{Service}.{kind}".TrimEnd('.')));

    /// <summary>The reason for a failure is in the signal alone: the device moves on at once.</summary>
    public Task<IDisposable> WatchDeviceAsync(string path, Action<uint, uint> changed) => AwaitAsync(connection.WatchSignalAsync(
        Service, path, $"{Service}.Device", "StateChanged",
        (signal, _) =>
        {
            var body = signal.GetBodyReader();
            return (State: body.ReadUInt32(), Before: body.ReadUInt32(), Reason: body.ReadUInt32());
        },
        (Notification<(uint State, uint Before, uint Reason)> change) =>
        {
            if (change.HasValue)
            {
                changed(change.Value.State, change.Value.Reason);
            }
        },
        ObserverFlags.None, emitOnCapturedContext: false).AsTask());

    public void Dispose() => connection.Dispose();

    private Task<T> SendAsync<T>(string path, string member, MessageValueReader<T> read, string? signature, ArgumentWriter? write)
    {
        var dot = member.LastIndexOf('.');
        var writer = connection.GetMessageWriter();
        try
        {
            writer.WriteMethodCallHeader(Service, path, member[..dot], member[(dot + 1)..], signature, MessageFlags.NoAutoStart);
            write?.Invoke(ref writer);
            return AwaitAsync(connection.CallMethodAsync(writer.CreateMessage(), read));
        }
        finally
        {
            writer.Dispose();
        }
    }

    private async Task<T> AwaitAsync<T>(Task<T> call)
    {
        try
        {
            return await call.WaitAsync(Patience, stop);
        }
        catch (DBusErrorReplyException refusal)
        {
            throw new UserException(refusal.ErrorName.Split('.')[^1] switch
            {
                "ServiceUnknown" or "NameHasNoOwner" => Absent,
                "PermissionDenied" or "AccessDenied" => "NetworkManager does not let the gateway's user change the network. It needs a polkit rule.",
                _ => $"NetworkManager refuses: {refusal.ErrorMessage.TrimEnd('.')}.",
            }, refusal);
        }
        catch (Exception failure) when (failure is DBusExceptionBase or TimeoutException)
        {
            throw new UserException("NetworkManager does not answer.", failure);
        }
    }
}
