using EdgeGateway.Archive.Ingest;
using EdgeGateway.Link;

namespace EdgeGateway.Simulation.Parts;

/// <summary>Carries messages to the real ingest code and its receipts back, badly.</summary>
internal sealed class FaultyBroker(World world, Ingestor ingestor)
{
    private readonly PriorityQueue<(string Leaf, byte[] Payload), (double At, long Order)> underway = new();
    private long posted;
    private long latestDelivered;

    /// <summary>Of each mishap, for each message.</summary>
    public double MishapChance { get; set; }

    public double DownUntil { get; set; }

    public double StalledUntil { get; set; }

    public bool IsUp => world.Now >= DownUntil;

    public bool IsIdle => underway.Count == 0;

    public long UploadedBytes { get; private set; }

    public void Publish(string leaf, byte[] payload)
    {
        UploadedBytes += leaf == Topics.Journal ? payload.Length : 0;
        if (Strikes(Fault.MessageLost))
        {
            return;
        }

        if (Strikes(Fault.MessageCorrupted))
        {
            // Only a signature protects a receipt's digits, so here a receipt is spoilt beyond reading.
            payload[world.Random.Next(payload.Length)] ^= (byte)(leaf == Topics.Receipt ? 0x80 : 1 << world.Random.Next(8));
        }

        if (world.Now < StalledUntil)
        {
            world.Fire(Fault.BrokerStalled);
        }

        for (var copies = Strikes(Fault.MessageRepeated) ? 2 : 1; copies > 0; copies--)
        {
            underway.Enqueue((leaf, payload), (Math.Max(world.Now, StalledUntil) + (world.Chance(2 * MishapChance) ? world.Between(0, 6) : 0), ++posted));
        }
    }

    /// <summary>Delivers what is due, up to the next receipt for the gateway.</summary>
    public byte[]? NextReceipt()
    {
        while (underway.TryPeek(out var message, out var due) && due.At <= world.Now)
        {
            underway.Dequeue();
            if (due.Order < latestDelivered)
            {
                world.Fire(Fault.MessageReordered);
            }

            latestDelivered = Math.Max(latestDelivered, due.Order);
            if (message.Leaf != Topics.Receipt)
            {
                Ingest(message.Leaf, message.Payload);
            }
            else if (IsUp)
            {
                return message.Payload;
            }
        }

        return null;
    }

    private void Ingest(string leaf, byte[] payload)
    {
        try
        {
            // Nothing behind it waits, so the task is complete and all stays on this thread.
            if (ingestor.AnswerAsync(Scenario.Gateway, leaf, payload, default).GetAwaiter().GetResult() is { } receipt)
            {
                if (receipt.Refusal is not null)
                {
                    world.Log?.Invoke($"refused: {receipt.Refusal}");
                }

                Publish(Topics.Receipt, ingestor.Encode(receipt));
            }
        }
        catch (ArchiveCrashException)
        {
            world.Log?.Invoke("the archive starts again");
        }
    }

    private bool Strikes(Fault fault)
    {
        var strikes = world.Chance(MishapChance);
        if (strikes)
        {
            world.Fire(fault);
        }

        return strikes;
    }
}
