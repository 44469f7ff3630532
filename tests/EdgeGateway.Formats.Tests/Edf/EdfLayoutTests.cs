using System.Text;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.Edf;

/// <summary>Files put together byte by byte, so that no code of the product has a say in them.</summary>
public sealed class EdfLayoutTests : IDisposable
{
    private const int AnnotationBytes = 60;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("uV", "-100", "100", "µV", 0.1)]
    [InlineData("\u00B5V", "-0,5", "0,5", "µV", 0.0005)]
    [InlineData("\u00C2\u00B5V", "100", "-100", "µV", -0.1)]
    [InlineData("\u0083\u00CAV", "-1E2", "+100", "µV", 0.1)]
    [InlineData("mV", "5", "5", "", 1)]
    public void Scales_and_units_read_as_writers_spell_them(string unit, string min, string max, string readUnit, double step)
    {
        var recording = ReadBack.Whole(Write(new Sketch { Unit = unit, Min = min, Max = max }));
        Assert.Equal(readUnit, recording.Header.Streams[0].Channels[0].Unit);
        Assert.Equal([step, -2 * step], recording.Physical(0), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(min == max ? 1 : 0, recording.Warnings.Count);
    }

    [Theory]
    [InlineData("01.02.85", "", 1985)]
    [InlineData("01.02.84", "Startdate X", 2084)]
    [InlineData("01.02.85", "Startdate 01-FEB-1961 X X X", 1961)]
    [InlineData("01.02.yy", "Startdate 01-Feb-2101 X X X", 2101)]
    [InlineData("1/2/00", "", 2000)]
    public void The_century_comes_from_Startdate_or_the_clipping_date(string date, string recording, int year) =>
        Assert.Equal(new DateTime(year, 2, 1, 23, 59, 58), ReadBack.Whole(Write(new Sketch { Date = date, Recording = recording })).Header.Start?.Local);

    [Fact]
    public void An_unfinished_discontinuous_file_keeps_its_fraction_of_a_second_and_all_its_annotation_signals()
    {
        var recording = ReadBack.Whole(Write(new Sketch
        {
            Kind = "EDF+D",
            Count = "-1",
            Seconds = "0,5",
            Annotations = [["+0.25||", "+0.5~2|a|b|"], ["+2.25||beside the time|", "-1|M\u00FCde|"]],
        }));

        Assert.Empty(recording.Warnings);
        Assert.Equal(new TimeSpan(0, 23, 59, 58, 250), recording.Header.Start?.Local.TimeOfDay);
        Assert.Equal([(2L, 6L)], recording.Items.OfType<Gap>().Select(gap => (gap.Position, gap.Length)));
        Assert.Equal(
            [(0.25, 2, "a"), (0.25, 2, "b"), (2, 0, "beside the time"), (-1.25, 0.0, "Müde")],
            recording.Items.OfType<Marker>().Select(marker => (marker.OnsetSeconds, marker.DurationSeconds, marker.Description)));
    }

    [Fact]
    public void Pauses_in_a_file_marked_continuous_give_a_warning() =>
        Assert.Contains("pauses", Assert.Single(ReadBack.Whole(Write(new Sketch { Count = "2", Annotations = [["+0||"], ["+9||"]] })).Warnings));

    [Fact]
    public void A_signal_in_records_of_no_duration_is_refused() => Assert.Contains("no sampling rate", ReadBack.Refusal(Write(new Sketch { Seconds = "0" })));

    [Fact]
    public void Only_the_low_bits_of_Status_are_triggers()
    {
        int[] words = [0x100000, 0x900000, 0x900005, 0x100005, 0x100100, 0x100000];
        var recording = ReadBack.Whole(Write(new Sketch { IsBdf = true, Label = "Status", Samples = words }));
        Assert.Equal([(2 / 6.0, "S  5"), (4 / 6.0, "S256")], recording.Items.OfType<Marker>().Select(marker => (marker.OnsetSeconds, marker.Description)));
        Assert.Equal(words, recording.RawWords(0).Select(word => word & 0xFFFFFF));
    }

    [Fact]
    public void A_damaged_discontinuous_file_is_read_or_refused()
    {
        var path = Write(new Sketch { Kind = "EDF+D", Count = "2", Annotations = [["+0.25||", "+0.5~2|a|b|"], ["+2.25||", "-1|c|"]] });
        ReadBack.SurvivesDamage(path, path);
    }

    private string Write(Sketch file)
    {
        var (width, name) = file.IsBdf ? (3, "BDF") : (2, "EDF");
        string[][] signals =
        [
            [file.Label, "", file.Unit, file.Min, file.Max, "-1000", "1000", "", $"{file.Samples.Length}", ""],
            .. file.Annotations[0].Select(_ => new[] { $"{name} Annotations", "", "", "-1", "1", "-32768", "32767", "", $"{AnnotationBytes / width}", "" }),
        ];
        int[] widths = [16, 80, 8, 8, 8, 8, 8, 80, 8, 32];
        var header = $"{(file.IsBdf ? "\u00FFBIOSEMI" : "0"),-88}{file.Recording,-80}{file.Date,-8}23.59.58{256 * (signals.Length + 1),-8}{file.Kind,-44}{file.Count,-8}{file.Seconds,-8}{signals.Length,-4}"
            + string.Concat(widths.SelectMany((size, field) => signals.Select(signal => signal[field].PadRight(size))));
        var records = file.Annotations.SelectMany(texts => file.Samples.SelectMany(sample => BitConverter.GetBytes(sample)[..width])
            .Concat(texts.SelectMany(text => Encoding.Latin1.GetBytes(text.Replace('|', '\u0014').Replace('~', '\u0015').PadRight(AnnotationBytes, '\0')))));
        File.WriteAllBytes(folder["a.edf"], [.. Encoding.Latin1.GetBytes(header), .. records]);
        return folder["a.edf"];
    }

    /// <param name="Kind">The header's reserved field.</param>
    private sealed record Sketch(
        bool IsBdf = false, string Recording = "", string Date = "01.02.03", string Kind = "EDF+C", string Count = "1", string Seconds = "1",
        string Label = "Cz", string Unit = "uV", string Min = "-100", string Max = "100")
    {
        public int[] Samples { get; init; } = [1, -2];

        /// <summary>By record and signal, with | for 0x14 and ~ for 0x15.</summary>
        public string[][] Annotations { get; init; } = [["+0||"]];
    }
}
