using System.Text;
using EdgeGateway.Devices.Micromed;
using EdgeGateway.Formats.Micromed;
using EdgeGateway.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Emulators.Micromed;

/// <summary>What SystemPlus sends. The payloads of the header and the samples, one after the other, are a TRC file.</summary>
internal static class MicromedPackets
{
    private static readonly string[] Zones =
        ["ORDER", "LABCOD", "NOTE", "FLAGS", "TRONCA", "IMPED_B", "IMPED_E", "MONTAGE", "COMPRESS", "AVERAGE", "HISTORY", "DVIDEO", "EVENT A", "EVENT B", "TRIGGER"];

    public static byte[] Packet(MicromedType type, ReadOnlySpan<byte> payload) => [.. MicromedParser.Signature, .. Words((int)type)[..2], .. Words(payload.Length), .. payload];

    public static byte[] Note(long sample, string text) => Packet(MicromedType.Note, [.. Words((int)sample), .. Field(text, 40)]);

    public static byte[] Trigger(long sample, int code) => Packet(MicromedType.Trigger, Words((int)sample, code).AsSpan(0, MicromedEvent.TriggerBytes));

    /// <param name="layout">In µV, with the range of each channel.</param>
    public static byte[] Header(StreamLayout layout, int sampleBytes, string surname, DateTime start)
    {
        List<byte> table = [], bodies = [];
        foreach (var zone in Zones)
        {
            byte[] body = zone switch
            {
                "ORDER" => [.. layout.Channels.SelectMany((_, index) => Words(index)[..2])],
                "LABCOD" => [.. layout.Channels.SelectMany(Electrode)],
                "NOTE" => new byte[MicromedEvent.NoteBytes],
                "TRIGGER" => [.. Enumerable.Repeat(byte.MaxValue, MicromedEvent.TriggerBytes)],
                _ => new byte[12],
            };
            table.AddRange([.. Field(zone.PadRight(8), 8), .. Words(MicromedHeader.FixedBytes + bodies.Count, body.Length)]);
            bodies.AddRange(body);
        }

        var count = layout.Channels.Count;
        return
        [
            .. Field("* MICROMED  Brain-Quick file *", 32), .. Field("Emulator", 32),
            .. Field(surname.PadRight(22), 22), .. Field("Erika".PadRight(20), 20), 8, 12, 64, .. new byte[19],
            (byte)start.Day, (byte)start.Month, (byte)(start.Year - 1900), (byte)start.Hour, (byte)start.Minute, (byte)start.Second, .. new byte[4],
            .. Words(MicromedHeader.FixedBytes + bodies.Count), .. new[] { count, count * sampleBytes, (int)layout.RateHz, sampleBytes, 0 }.SelectMany(value => Words(value)[..2]),
            .. new byte[23], 4, .. table, .. bodies,
        ];
    }

    public static byte[] Frames(SampleBlock block, int sampleBytes)
    {
        var channels = block.Layout.Channels;
        var frames = new byte[block.Count * channels.Count * sampleBytes];
        Span<byte> word = stackalloc byte[4];
        for (var at = 0; at < block.Count * channels.Count; at++)
        {
            var (i, channel) = Math.DivRem(at, channels.Count);
            WriteInt32LittleEndian(word, block.Row(channel)[i] - channels[channel].Range!.Value.Min);
            word[..sampleBytes].CopyTo(frames.AsSpan(at * sampleBytes));
        }

        return frames;
    }

    private static byte[] Electrode(Channel channel)
    {
        var (min, max) = channel.Range!.Value;
        var reach = (int)Math.Round(-min * channel.Scale);
        return [1, 0, .. Field(channel.Name, 6), .. Field("G2", 6), .. Words(0, max - min, -min, -reach, reach), .. new byte[10], 1, .. new byte[83]];
    }

    private static byte[] Field(string text, int length) => Encoding.Latin1.GetBytes(text.PadRight(length, '\0'))[..length];

    private static byte[] Words(params ReadOnlySpan<int> values)
    {
        var bytes = new byte[4 * values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            WriteInt32LittleEndian(bytes.AsSpan(4 * i), values[i]);
        }

        return bytes;
    }
}
