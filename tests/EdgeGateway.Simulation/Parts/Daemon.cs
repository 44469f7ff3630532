using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Uploading;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Uploading;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Simulation.Parts;

/// <summary>One life of the gateway's process: the real parts, called as its threads would call them, but in turn.</summary>
internal sealed class Daemon
{
    private readonly Rig rig;
    private readonly Allowance allowance;
    private readonly Retention retention;
    private readonly LateAnchors lateAnchors;
    private readonly JournalStore store;
    private bool isConnected;

    public Daemon(Rig rig)
    {
        this.rig = rig;
        var (scenario, disk) = (rig.Scenario, rig.Bug.Wrap(rig.Disk));
        store = new(disk, new(Scenario.Gateway) { Random = rig.World.Random.NextInt64, SigningKey = rig.Keys?.Gateway, SealingKey = rig.Keys?.Sealing }, Scenario.ReserveBytes);
        Recovery.SaveTails(store, rig.Clock, NullLogger.Instance);
        Uplink = new(store, rig.World, new() { ArchiveKey = rig.Keys?.ReceiptKey, MessageBytes = (int)(scenario.Upload.BytesPerSecond ?? 2000), WindowMessages = 4 });
        Uplink.TimeHeard += rig.Clock.Hear;
        allowance = new(scenario.Upload, disk, rig.Clock);
        retention = new(store, scenario.Retention);
        lateAnchors = new(store, rig.Clock);
        Recorder = new(rig, store);
    }

    public Uplink Uplink { get; }

    public SteppedRecorder Recorder { get; }

    public void Tick()
    {
        Recorder.Tick();
        if (rig.Broker.IsUp && !isConnected)
        {
            Uplink.StartSession();
        }

        isConnected = rig.Broker.IsUp;
        if (isConnected && !Try(Exchange))
        {
            Uplink.StartSession();
        }

        Try(lateAnchors.Add);
        Try(() =>
        {
            if (retention.Sweep(Uplink.Contact) > 0 || rig.World.Chance(0.02))
            {
                store.SaveDeliveries();
            }
        });
    }

    public string Undelivered() => string.Join("; ", store.Runs.Where(run => !run.IsDelivered || run.Delivery.Epoch != Uplink.Epoch)
        .Select(run => $"run {run.Ordinal} has {run.Count} entries, and settled {string.Join(' ', run.Delivery.Settled)} in {run.Delivery.Epoch}"));

    private bool Try(Action chore)
    {
        try
        {
            chore();
            return true;
        }
        catch (IOException failure)
        {
            rig.World.Log?.Invoke($"a chore failed: {failure.Message}");
            return false;
        }
    }

    private void Exchange()
    {
        for (var turns = 0; turns < 1000; turns++)
        {
            while (rig.Broker.NextReceipt() is { } receipt)
            {
                allowance.Spend(WireCost.Of(receipt.Length), isEvent: false);
                Uplink.Receive(receipt);
            }

            if (Uplink.Next(allowance.LastOpenLane(isRecording: !rig.IsFinished)) is not { } message)
            {
                return;
            }

            allowance.Spend(WireCost.Of(message.Payload.Length), isEvent: message.Lane == Lane.Events);
            rig.Broker.Publish(message.Leaf, message.Payload.ToArray());
            Uplink.HandedOver();
        }

        throw new ViolationException("The uplink sends without end.");
    }
}
