using System.Globalization;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Wfdb;

/// <summary>Annotation files in the MIT layout of annot(5): 16-bit words of a 6-bit code and a 10-bit argument.</summary>
internal static class WfdbAnnotations
{
    private const int Note = 22, Skip = 59, Number = 60, Subtype = 61, SignalNumber = 62, Text = 63;
    private const string TimeResolution = "## time resolution:";

    /// <summary>Indexed by code; a space stands for a code without a standard meaning.</summary>
    private const string Mnemonics = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

    /// <summary>A marker's description is the mnemonic, followed by a space and the annotation's text if it has one.</summary>
    public static IEnumerable<Marker> Read(string path, WfdbHeader header, ICollection<string> warnings)
    {
        var ticksPerSecond = header.FrameRateHz;
        var ownMnemonics = new Dictionary<int, string>();
        var inDefinitions = false;
        foreach (var (tick, code, signal, text) in ReadEntries(path, warnings))
        {
            // Notes at time 0 may describe the file itself.
            if (tick == 0 && code == Note && (inDefinitions || text.StartsWith("## ", StringComparison.Ordinal)))
            {
                if (text.StartsWith(TimeResolution, StringComparison.Ordinal))
                {
                    ticksPerSecond = WfdbHeader.Number(text[TimeResolution.Length..], "annotations' time resolution", 0.0);
                    ticksPerSecond = ticksPerSecond >= RecordingHeader.MinRateHz ? ticksPerSecond : header.FrameRateHz;
                }
                else if (text.Split(' ') is [var number, var name, ..] && byte.TryParse(number, CultureInfo.InvariantCulture, out var defined))
                {
                    ownMnemonics[defined] = name;
                }
                else
                {
                    inDefinitions = text == "## annotation type definitions";
                }
            }
            else if (code != 0)
            {
                var mnemonic = ownMnemonics.GetValueOrDefault(code)
                    ?? (code < Mnemonics.Length && Mnemonics[code] != ' ' ? Mnemonics[code].ToString() : $"[{code}]");
                yield return new(tick / ticksPerSecond, 0, Marker.Comment, text == "" ? mnemonic : $"{mnemonic} {text}")
                {
                    // Signal 0 is the default, which annotators also use for the whole record.
                    Channel = signal > 0 ? header.Signals.ElementAtOrDefault(signal)?.Channel.Name : null,
                };
            }
        }
    }

    private static IEnumerable<Entry> ReadEntries(string path, ICollection<string> warnings)
    {
        using var file = File.OpenRead(path);
        var buffer = new byte[1024];
        var (tick, signal) = (0L, 0);
        Entry? pending = null;
        while (true)
        {
            var whole = Fill(2);
            var (code, argument) = (buffer[1] >> 2, ((buffer[1] & 3) << 8) | buffer[0]);
            if (!whole || !Fill(code switch { Skip => 4, Text => (argument + 1) & ~1, _ => 0 }))
            {
                warnings.Add($"{Path.GetFileName(path)} is cut off, so later annotations may be missing.");
                break;
            }

            if (code == 0 && argument == 0)
            {
                break;
            }

            switch (code)
            {
                case Skip:
                    tick += (buffer[1] << 24) | (buffer[0] << 16) | (buffer[3] << 8) | buffer[2];
                    break;
                case SignalNumber:
                    signal = argument;
                    pending = pending is null ? null : pending with { Signal = signal };
                    break;
                case Text:
                    pending = pending is null ? null : pending with { Text = TextFile.DecodeField(buffer.AsSpan(0, argument)) };
                    break;
                case Number or Subtype:
                    break;
                default:
                    if (pending is not null)
                    {
                        yield return pending;
                    }

                    tick += argument;
                    pending = new(tick, code, signal, "");
                    break;
            }
        }

        if (pending is not null)
        {
            yield return pending;
        }

        bool Fill(int count) => file.ReadAtLeast(buffer.AsSpan(0, count), count, throwOnEndOfStream: false) == count;
    }

    private sealed record Entry(long Tick, int Code, int Signal, string Text);
}
