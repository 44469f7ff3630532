using System.Buffers;
using System.Net.WebSockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Http.Review;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Viewing;

/// <summary>A text message of the live socket. It has one of its fields.</summary>
/// <param name="Channels">Begins a new timeline. It is empty while the devices are closed.</param>
/// <param name="ShiftS">What is added to a time to get the running recording's.</param>
internal sealed record LiveNotice(IReadOnlyList<ChannelView>? Channels = null, MarkerView? Marker = null, GapView? Gap = null, double? ShiftS = null);

/// <summary>Sends one client whichever acquisition is open.</summary>
/// <param name="end">Cancelled when the client has gone or fallen behind.</param>
internal sealed class LiveSession(Station station, WebSocket socket, CancellationTokenSource end)
{
    private static readonly TimeSpan SendInterval = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan IdleInterval = TimeSpan.FromMilliseconds(100);

    private readonly ArrayBufferWriter<byte> samples = new();

    public async Task RunAsync()
    {
        var sending = FollowAsync();
        try
        {
            // Reading answers pings and notices the goodbye. A client has nothing else to say.
            await socket.ReceiveAsync(new byte[1].AsMemory(), end.Token);
            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, end.Token);
        }
        finally
        {
            await end.CancelAsync();
            await sending;
        }
    }

    private async Task FollowAsync()
    {
        try
        {
            while (true)
            {
                if (station.Acquirer.Current is { } acquisition)
                {
                    await RelayAsync(acquisition);
                }

                await SendAsync(new(Channels: []));
                do
                {
                    await Task.Delay(IdleInterval, end.Token);
                }
                while (station.Acquirer.Current is null);
            }
        }
        finally
        {
            await end.CancelAsync();
        }
    }

    private async Task RelayAsync(Acquisition acquisition)
    {
        var (queue, encoder, shift) = (new LiveQueue(acquisition.Measured, onOverflow: () => _ = end.CancelAsync()), new LiveEncoder(acquisition.Measured), 0.0);
        acquisition.Listen(queue);
        try
        {
            await SendAsync(new(ChannelView.AllOf(new(encoder.Layouts))));
            while (queue.Take() is { } items)
            {
                if ((station.Control.Recorder?.ShiftSeconds ?? 0) is var now && now != shift)
                {
                    await SendAsync(new(ShiftS: shift = now));
                }

                await SendAsync(items, encoder, acquisition.Header);
                await Task.Delay(SendInterval, end.Token);
            }
        }
        finally
        {
            acquisition.Dismiss(queue);
        }
    }

    private async Task SendAsync(List<SignalItem> items, LiveEncoder encoder, RecordingHeader header)
    {
        samples.ResetWrittenCount();
        foreach (var item in items)
        {
            if (item is SampleBlock block)
            {
                encoder.Write(block, samples);
            }
            else
            {
                await SendAsync(item is Gap gap ? new(Gap: GapView.Of(gap, header)) : new(Marker: MarkerView.Of((Marker)item)));
            }
        }

        if (samples.WrittenCount > 0)
        {
            await socket.SendAsync(samples.WrittenMemory, WebSocketMessageType.Binary, endOfMessage: true, end.Token);
        }
    }

    private ValueTask SendAsync(LiveNotice notice) =>
        socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(notice, LiveJson.Default.LiveNotice).AsMemory(), WebSocketMessageType.Text, endOfMessage: true, end.Token);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(LiveNotice))]
internal sealed partial class LiveJson : JsonSerializerContext;
