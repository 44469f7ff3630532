using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Linux;

/// <summary>The GPIO character device, version 2 (linux/gpio.h). System.Device.Gpio hides the edges' timestamps and numbers.</summary>
/// <param name="name">A label, a name such as gpiochip0, or a path; <see cref="Header"/> finds a Raspberry Pi's own.</param>
internal sealed class GpioChip(string name) : IGpio
{
    public const string Header = "header";

    private const uint GetChipInfo = 0x8044_B401, GetLines = 0xC250_B407, GetValues = 0xC010_B40E, SetValues = 0xC010_B40F;
    private const int Input = 4, Output = 8, MaxLines = 64;

    public static IEnumerable<string> Paths => Directory.GetFiles("/dev", "gpiochip*").Order(StringComparer.Ordinal);

    public static (string Label, int Lines) Describe(string path)
    {
        using var chip = Descriptor.Open(path);
        Span<byte> info = stackalloc byte[68];
        chip.Control(GetChipInfo, info, "ask");
        return (Encoding.UTF8.GetString(info[32..64]).TrimEnd('\0'), ReadInt32LittleEndian(info[64..]));
    }

    public IGpioInput OpenInput(IReadOnlyList<int> lines, GpioEdges edges, GpioPull pull) => Request(lines, Input | (int)edges | (int)pull);

    public IGpioOutput OpenOutput(IReadOnlyList<int> lines) => Request(lines, Output);

    /// <summary>By label, since updates of the system have changed the chips' numbers.</summary>
    private string Find() => name.StartsWith('/') ? name
        : name.StartsWith("gpiochip", StringComparison.Ordinal) ? $"/dev/{name}"
        : Paths.FirstOrDefault(path => Describe(path).Label is var label && (name == Header ? label.StartsWith("pinctrl-", StringComparison.Ordinal) : label == name))
            ?? throw new IOException(name == Header ? "There is no Raspberry Pi GPIO header here. Name a chip with chip=." : $"No GPIO chip has the label '{name}'.");

    private Lines Request(IReadOnlyList<int> lines, int flags)
    {
        const int ConsumerAt = 256, FlagsAt = 288, CountAt = 560, QueueAt = 564, DescriptorAt = 588, QueuedEdges = 1024;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lines.Count, MaxLines);
        using var chip = Descriptor.Open(Find());
        var request = new byte[592];
        foreach (var (index, line) in lines.Index())
        {
            WriteInt32LittleEndian(request.AsSpan(4 * index), line);
        }

        "edge-gateway"u8.CopyTo(request.AsSpan(ConsumerAt));
        WriteInt64LittleEndian(request.AsSpan(FlagsAt), flags);
        WriteInt32LittleEndian(request.AsSpan(CountAt), lines.Count);
        WriteInt32LittleEndian(request.AsSpan(QueueAt), QueuedEdges);
        var what = $"GPIO {string.Join(", ", lines)} of";
        chip.Control(GetLines, request, $"claim {what}");
        return new(new(ReadInt32LittleEndian(request.AsSpan(DescriptorAt)), $"{what} {chip.Name}"), [.. lines]);
    }

    private sealed class Lines(Descriptor request, int[] lines) : IGpioInput, IGpioOutput
    {
        private const int EventBytes = 48;

        private byte[] events = [];

        public ulong ReadLevels() => Exchange(GetValues, 0, "read");

        public void Write(ulong levels) => Exchange(SetValues, levels, "set");

        public int ReadEdges(Span<GpioEdge> edges, TimeSpan timeout)
        {
            events = events.Length == edges.Length * EventBytes ? events : new byte[edges.Length * EventBytes];
            var count = request.Read(events, timeout) / EventBytes;
            for (var i = 0; i < count; i++)
            {
                var edge = events.AsSpan(i * EventBytes);
                var bit = Array.IndexOf(lines, ReadInt32LittleEndian(edge[12..]));
                edges[i] = new(bit, ReadInt32LittleEndian(edge[8..]) == 1, ReadInt64LittleEndian(edge) * 1e-9, ReadUInt32LittleEndian(edge[16..]));
            }

            return count;
        }

        public void Dispose() => request.Dispose();

        private ulong Exchange(uint operation, ulong bits, string action)
        {
            Span<byte> values = stackalloc byte[16];
            WriteUInt64LittleEndian(values, bits);
            WriteUInt64LittleEndian(values[8..], ulong.MaxValue >> (MaxLines - lines.Length));
            request.Control(operation, values, action);
            return ReadUInt64LittleEndian(values);
        }
    }
}
