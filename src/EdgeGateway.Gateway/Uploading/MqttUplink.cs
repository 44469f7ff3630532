using System.Buffers;
using System.Threading.Channels;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link;
using EdgeGateway.Link.Messages;
using EdgeGateway.Link.Uploading;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace EdgeGateway.Gateway.Uploading;

/// <summary>The one loop that owns the broker connection. It judges the link by receipts, not by what the client believes.</summary>
internal sealed class MqttUplink(BrokerAddress broker, JournalStore store, Uplink uplink, LiveOutbox outbox, StateReporter state, StatusBoard status, TimeProvider time)
{
    private const int TimeoutsBeforeReconnecting = 3;
    private const int SlowestBytesPerSecond = 1000;
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan SaveInterval = TimeSpan.FromMinutes(5);

    /// <summary>Receipts, and null for "look again". When it is full, receipts are dropped and asked for again.</summary>
    private readonly Channel<byte[]?> inbox = Channel.CreateBounded<byte[]?>(new BoundedChannelOptions(256) { FullMode = BoundedChannelFullMode.DropWrite, SingleReader = true });
    private readonly string gateway = store.Author.Gateway;
    private long savedAt = time.GetTimestamp();
    private string? announcedEpoch;
    private long damagedEntries;

    /// <summary>Raised on the uplink's thread, about once a second at least, connected or not.</summary>
    public event Action? Turned;

    public void Wake()
    {
        if (inbox.Reader.Count == 0)
        {
            inbox.Writer.TryWrite(null);
        }
    }

    /// <summary>Connects, and keeps connecting, until <paramref name="isDone"/> says so or it is cancelled.</summary>
    public async Task RunAsync(Func<bool> isDone, CancellationToken cancellation)
    {
        store.Extended += Wake;
        outbox.Posted += Wake;
        var backoff = new Backoff(TimeSpan.FromMilliseconds(250), TimeSpan.FromSeconds(30), store.Author.Random);
        try
        {
            while (!await TryConnectionAsync(isDone, backoff, cancellation))
            {
                for (var wait = backoff.Next(); wait > TimeSpan.Zero; wait -= TimeSpan.FromSeconds(1))
                {
                    Turn();
                    await Task.Delay(wait < TimeSpan.FromSeconds(1) ? wait : TimeSpan.FromSeconds(1), time, cancellation);
                }
            }
        }
        finally
        {
            store.Extended -= Wake;
            outbox.Posted -= Wake;
            SaveReceipts();
        }
    }

    private async Task<bool> TryConnectionAsync(Func<bool> isDone, Backoff backoff, CancellationToken cancellation)
    {
        using var client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received => Task.FromResult(inbox.Writer.TryWrite(received.ApplicationMessage.Payload.ToArray()));
        client.DisconnectedAsync += _ => Task.FromResult(inbox.Writer.TryWrite(null));
        try
        {
            var options = broker.ClientOptions(gateway)
                .WithMaximumPacketSize(Topics.MaxMessageBytes)
                .WithWillTopic(Topics.Of(gateway, Topics.State))
                .WithWillPayload(LinkJson.Encode(StateMessage.Offline))
                .Build();
            await WithinAsync(Deadline, token => client.ConnectAndSubscribeAsync(options, Topics.ToGateway.Select(leaf => Topics.Of(gateway, leaf)), token), cancellation);
            status.Set("broker", null);
            uplink.StartSession();
            announcedEpoch = null;
            await ExchangeAsync(client, isDone, backoff, cancellation);
            await SayFarewellAsync(client);
            return true;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested && failure is not Signals.UserException)
        {
            status.Set("broker", $"No connection to {broker}: {failure.GetBaseException().Message}");
            return false;
        }
        catch when (cancellation.IsCancellationRequested)
        {
            await SayFarewellAsync(client);
            throw new OperationCanceledException(cancellation);
        }
    }

    private async Task ExchangeAsync(IMqttClient client, Func<bool> isDone, Backoff backoff, CancellationToken cancellation)
    {
        using var tick = time.CreateTimer(_ => Wake(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
        var timeoutsAtStart = uplink.Timeouts;
        while (true)
        {
            while (inbox.Reader.TryRead(out var receipt))
            {
                uplink.Receive(receipt);
            }

            timeoutsAtStart = Math.Min(timeoutsAtStart, uplink.Timeouts);
            if (!client.IsConnected || uplink.Timeouts - timeoutsAtStart >= TimeoutsBeforeReconnecting)
            {
                throw new MqttCommunicationException(client.IsConnected ? "The broker answers, but the archive behind it does not." : "The connection was lost.");
            }

            if (uplink.Epoch is { } epoch && epoch != announcedEpoch)
            {
                announcedEpoch = epoch;
                backoff.Reset();
                state.Repeat();
                outbox.RepeatAll();
            }

            Turn();
            var isFinished = isDone();
            await PublishLiveAsync(client, cancellation);
            if (isFinished)
            {
                return;
            }

            if (NextMessage() is { } message)
            {
                // Waiting for the broker paces us to the link, so what is urgent never queues behind a window of backlog.
                await PublishAsync(client, message.Leaf, message.Payload, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
                uplink.HandedOver();
            }
            else
            {
                await inbox.Reader.WaitToReadAsync(cancellation);
            }
        }
    }

    private OutgoingMessage? NextMessage()
    {
        try
        {
            var message = uplink.Next();
            status.Set("backlog", null);
            return message;
        }
        catch (IOException failure)
        {
            status.Set("backlog", $"The backlog cannot be worked on. {failure.Message}");
            uplink.StartSession();
            return null;
        }
    }

    private void Turn()
    {
        status.Set("archive", uplink.Refusal is { } refusal ? $"The archive refuses uploads: {refusal}" : null);
        if (uplink.Losses.DamagedEntries > damagedEntries)
        {
            damagedEntries = uplink.Losses.DamagedEntries;
            status.Note("damage", $"{damagedEntries} damaged entries were set aside in '{LossReporter.DamagedFolder}' and declared lost.");
        }

        if (time.GetElapsedTime(savedAt) > SaveInterval)
        {
            SaveReceipts();
        }

        Turned?.Invoke();
    }

    private void SaveReceipts()
    {
        savedAt = time.GetTimestamp();
        try
        {
            store.SaveDeliveries();
        }
        catch (IOException failure)
        {
            status.Note("receipts", $"Receipts were not saved, and will be asked for again. {failure.Message}");
        }
    }

    private async Task PublishLiveAsync(IMqttClient client, CancellationToken cancellation)
    {
        foreach (var message in outbox.TakeUnsent().Prepend(state.TakeDue()).OfType<LiveMessage>())
        {
            await PublishAsync(client, message.Leaf(), LinkJson.Encode(message), MqttQualityOfServiceLevel.AtMostOnce, cancellation);
        }
    }

    private async Task SayFarewellAsync(IMqttClient client)
    {
        try
        {
            await WithinAsync(Farewell, token => client.DisconnectAsync(new() { Reason = MqttClientDisconnectOptionsReason.DisconnectWithWillMessage }, token), CancellationToken.None);
        }
        catch (Exception failure) when (failure is MqttCommunicationException or TimeoutException)
        {
            // The broker then publishes the will by itself.
        }
    }

    private Task PublishAsync(IMqttClient client, string leaf, ReadOnlyMemory<byte> payload, MqttQualityOfServiceLevel quality, CancellationToken cancellation)
    {
        var message = new MqttApplicationMessage { Topic = Topics.Of(gateway, leaf), Payload = new(payload), QualityOfServiceLevel = quality };
        return WithinAsync(Deadline + TimeSpan.FromSeconds(payload.Length / SlowestBytesPerSecond), token => client.PublishAsync(message, token), cancellation);
    }

    private async Task WithinAsync(TimeSpan limit, Func<CancellationToken, Task> call, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            await call(deadline.Token).WaitAsync(limit, time, cancellation);
        }
        catch (TimeoutException)
        {
            await deadline.CancelAsync();
            throw new TimeoutException($"The broker did not answer within {limit.TotalSeconds:F0} s.");
        }
    }
}
