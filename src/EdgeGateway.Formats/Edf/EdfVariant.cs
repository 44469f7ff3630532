using System.Runtime.InteropServices;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>All that sets BDF apart from EDF: its first bytes and its 24-bit samples. Both are little-endian, as our processors are.</summary>
internal sealed record EdfVariant(string Name, string Signature, int SampleBytes)
{
    public static EdfVariant Edf { get; } = new("EDF", "0", 2);

    public static EdfVariant Bdf { get; } = new("BDF", "\u00FFBIOSEMI", 3);

    public RawRange Range => RawRange.Signed(8 * SampleBytes);

    public string AnnotationLabel => $"{Name} Annotations";

    public static bool IsAnnotationLabel(string label) =>
        label.Equals(Edf.AnnotationLabel, StringComparison.OrdinalIgnoreCase) || label.Equals(Bdf.AnnotationLabel, StringComparison.OrdinalIgnoreCase);

    public void Unpack(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        if (SampleBytes == 2)
        {
            var words = MemoryMarshal.Cast<byte, short>(bytes);
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] = words[i];
            }

            return;
        }

        for (int i = 0, at = 0; i < samples.Length; i++, at += 3)
        {
            samples[i] = bytes[at] | (bytes[at + 1] << 8) | ((sbyte)bytes[at + 2] << 16);
        }
    }

    public void Pack(ReadOnlySpan<int> samples, Span<byte> bytes)
    {
        if (SampleBytes == 2)
        {
            var words = MemoryMarshal.Cast<byte, short>(bytes);
            for (var i = 0; i < samples.Length; i++)
            {
                words[i] = (short)samples[i];
            }

            return;
        }

        for (int i = 0, at = 0; i < samples.Length; i++, at += 3)
        {
            (bytes[at], bytes[at + 1], bytes[at + 2]) = ((byte)samples[i], (byte)(samples[i] >> 8), (byte)(samples[i] >> 16));
        }
    }
}
