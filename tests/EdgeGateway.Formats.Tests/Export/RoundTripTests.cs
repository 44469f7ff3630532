using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.Export;

public sealed class RoundTripTests
{
    private static readonly double[] Rates = [238 * 1e7 / 2_381_400, 12.8, 360, 250, 1];
    private static readonly string[] Texts =
        ["Comment", "Stimulus", "New Segment", "", "a,b\\1 ", "x\r\nMk9=y\u0014\0", "Stimulus/S  1", "50% @@ [Comment]", "中文", "BAD_padding (stream 0)"];

    public static TheoryData<string> Exports => ["out.edf", "out.bdf", "out.vhdr"];

    [Theory]
    [MemberData(nameof(Exports))]
    public void An_export_reads_back_with_its_values_gaps_markers_and_clock(string export) => Assert.All(
        Enumerable.Range(0, 100),
        seed =>
        {
            using var folder = new TempFolder();
            using var original = Generate(new Random(seed));
            RecordingFiles.Save(original, folder[export], new(), CancellationToken.None);
            using var file = RecordingFiles.Open(folder[export]);
            using var copy = MemoryRecording.Of(file, CancellationToken.None);

            Assert.Empty(file.Warnings);
            Assert.Equal(original.Header.Start, copy.Header.Start);
            Assert.Equal(original.Header.Streams.Select(stream => stream.RateHz), copy.Header.Streams.Select(stream => stream.RateHz));
            Assert.Equal(original.DurationSeconds, file.DurationSeconds, 1e-9);
            Assert.Equal(original.Items.OfType<Gap>(), copy.Items.OfType<Gap>().OrderBy(gap => gap.Stream));
            Assert.Equal(original.Items.OfType<Marker>().OrderBy(marker => marker.OnsetSeconds), copy.Items.OfType<Marker>().OrderBy(marker => marker.OnsetSeconds));
            Assert.Equal(Samples(original), Samples(copy));
        });

    [Theory]
    [MemberData(nameof(Exports))]
    public void A_damaged_export_is_read_or_refused_clearly(string export)
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        using var original = Generate(random);
        RecordingFiles.Save(original, folder[export], new(), TestContext.Current.CancellationToken);
        var files = Directory.GetFiles(folder.Path).Order().Select(path => (path, File.ReadAllBytes(path))).ToArray();
        for (var round = 0; round < 1500; round++)
        {
            var (path, clean) = files[random.Next(files.Length)];
            var bytes = clean[..(round % 5 == 0 ? random.Next(1, clean.Length) : clean.Length)];
            for (var i = 0; i < 3; i++)
            {
                bytes[random.Next(Math.Min(bytes.Length, 2000))] = "0199-.e, \0\n"u8[random.Next(11)];
            }

            File.WriteAllBytes(path, bytes);
            var error = Record.Exception(() =>
            {
                using var file = RecordingFiles.Open(folder[export]);
                Survey.Of(file, TestContext.Current.CancellationToken);
            });
            Assert.True(error is null or InvalidDataException, $"Round {round}: {error}");
            File.WriteAllBytes(path, clean);
        }
    }

    private static IEnumerable<(int, long, double)> Samples(MemoryRecording recording) => recording.Items.OfType<SampleBlock>().OrderBy(block => block.Stream)
        .SelectMany(block => Enumerable.Range(0, block.Count).Select(i => (block.Stream, block.Position + i, block.Raw(0, i))));

    private static MemoryRecording Generate(Random random)
    {
        string Text() => Texts[random.Next(Texts.Length)];
        var rates = random.Next(4) == 0 ? Rates[..1] : random.GetItems(Rates[1..], random.Next(1, 4));
        StreamLayout[] streams = [.. rates.Select((rate, i) => new StreamLayout(rate, SampleType.Integer, [new($"C{i}", "µV", 0.5, random.Next(3) * 0.25)]))];
        var items = new List<SignalItem>();
        foreach (var (stream, layout) in streams.Index())
        {
            for (int part = 0, position = 0, count; part < 5; part++, position += count)
            {
                var block = new SampleBlock(stream, layout).Reset(position, count = random.Next(1, 2 + (int)layout.RateHz));
                Enumerable.Range(0, count).Select(_ => random.Next(-30000, 30000)).ToArray().CopyTo(block.Words);
                items.Add(random.Next(3) > 0 ? block : new Gap(stream, position, count, Text()) { Accuracy = (GapAccuracy)random.Next(3), MinLength = part > 2 ? 1 : null });
                items.Add(new Marker(random.NextDouble() * 3, random.Next(2) * 0.1, Text(), Text()) { Channel = part == 0 ? "C0" : null });
            }
        }

        var start = new StartTime(new DateTime(random.Next(1970, 2200), 3, 29, random.Next(24), 0, 0, 250))
        {
            Quality = ClockQuality.Ntp,
            UncertaintySeconds = 0.02,
            UtcOffset = TimeSpan.FromHours(-3.5),
            Zone = "America/St_Johns",
        };
        return new(new(streams) { Start = random.Next(4) == 0 ? null : start }, items);
    }
}
