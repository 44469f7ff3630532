using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EdgeGateway.Gateway.Control;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Kit;

/// <summary>A recording that the archive asks a technician to begin.</summary>
internal sealed record WaitingOrder(string Id, string Workspace, double? Hours = null);

/// <summary>The orders that no recording has fulfilled, a file for each.</summary>
internal sealed class OrderBook(Station station)
{
    public const int MaxOrders = 100;

    private const string Folder = "orders", Ending = ".json";

    private IDisk Disk => station.Store.Disk;

    public List<WaitingOrder> Waiting()
    {
        DropFulfilled();
        return [.. Disk.List(Folder).Where(name => name.EndsWith(Ending, StringComparison.Ordinal)).Select(Read).OfType<WaitingOrder>().OrderBy(order => order.Id, StringComparer.Ordinal)];
    }

    /// <summary>It replaces a waiting one with its id.</summary>
    public string Add(WaitingOrder order)
    {
        new RecordingRequest(OrderId: order.Id, Hours: order.Hours).Validated(station.Clock.Read().Utc);
        var workspace = station.Workspaces.Load(order.Workspace).Name;
        var refusal = string.IsNullOrWhiteSpace(order.Id) ? "An order needs an id."
            : Fulfilled().Contains(order.Id) ? "A recording on this gateway has that order already."
            : Waiting().Count(other => other.Id != order.Id) >= MaxOrders ? $"{MaxOrders} orders are waiting, which is the most. Cancel some." : null;
        if (refusal is not null)
        {
            throw new UserException(refusal);
        }

        Disk.CreateDurableFolder(Folder);
        Disk.Replace(PathOf(order.Id), JsonSerializer.SerializeToUtf8Bytes(order with { Workspace = workspace }, KitJson.Default.WaitingOrder));
        return $"Order {order.Id} waits for a technician.";
    }

    public string Cancel(string id)
    {
        DropFulfilled();
        return Drop(id) ? $"Order {id} is cancelled." : throw new UserException("No order with that id is waiting.");
    }

    public void DropFulfilled()
    {
        foreach (var id in Disk.List(Folder).Count > 0 ? Fulfilled() : [])
        {
            Drop(id);
        }
    }

    /// <summary>An id is anybody's text, so it does not name the file.</summary>
    private static string PathOf(string id) => $"{Folder}/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(id)), 0, 16)}{Ending}";

    private bool Drop(string id)
    {
        var isThere = Disk.Exists(PathOf(id));
        if (isThere)
        {
            Disk.Delete(PathOf(id));
            Disk.SyncFolder(Folder);
        }

        return isThere;
    }

    private IEnumerable<string> Fulfilled() => StoredRecording.AllOn(station).Select(recording => recording.OrderId).OfType<string>();

    private WaitingOrder? Read(string name)
    {
        try
        {
            return JsonSerializer.Deserialize(Disk.ReadAll($"{Folder}/{name}"), KitJson.Default.WaitingOrder);
        }
        catch (Exception failure) when (failure is JsonException or FileNotFoundException)
        {
            return null;
        }
    }
}
