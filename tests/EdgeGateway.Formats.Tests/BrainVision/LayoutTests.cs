using System.Text;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.BrainVision;

public sealed class LayoutTests : IDisposable
{
    private const string TwoChannels = "[Channel Infos]\nCh1=A,,0.5\nCh2=B,,,mV\n";
    private const string Ascii = "DataFormat=ASCII\n";
    private const string Vectorized = "DataOrientation=VECTORIZED\n";

    private static readonly int[][] Stored = [[2, 4, 6, 300], [10, 20, 30, 40]];

    private readonly TempFolder folder = new();

    public static MatrixTheoryData<string, bool, bool> BinaryLayouts => new(["INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32"], [false, true], [false, true]);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(BinaryLayouts))]
    public void Every_binary_layout_gives_the_same_values(string format, bool vectorized, bool bigEndian)
    {
        byte[] Word(int value) => format == "IEEE_FLOAT_32" ? BitConverter.GetBytes((float)value)
            : [.. BitConverter.GetBytes(value)[..(format == "INT_32" ? 4 : 2)].Index().OrderBy(entry => bigEndian ? -entry.Index : 0).Select(entry => entry.Item)];
        var values = vectorized ? Stored.SelectMany(row => row) : Stored[0].Zip(Stored[1]).SelectMany(pair => new[] { pair.First, pair.Second });
        var settings = $"DataFormat=BINARY\n{(vectorized ? Vectorized : "")}[Binary Infos]\nBinaryFormat={format}\nUseBigEndianOrder={(bigEndian ? "YES" : "NO")}\n";

        AssertWhole(Write(settings + "DataOffset=3\nTrailerSize=1\n", [9, 9, 9, .. values.SelectMany(Word), 9]));
    }

    [Fact]
    public void Segment_headers_are_passed_over() => AssertWhole(Write(
        "DataFormat=BINARY\nSegmentationType=MARKERBASED\nSegmentDataPoints=2\n[Binary Infos]\nSegmentHeaderSize=1\n",
        [9, 2, 0, 10, 0, 4, 0, 20, 0, 9, 6, 0, 30, 0, 44, 1, 40, 0]));

    [Theory]
    [InlineData("", "2 10\n4 20\n6 30\n3e2 40")]
    [InlineData("", "\uFEFF2.0,10\r\n4, 20\r\n\r\n6,30\r\n300,40\r\n")]
    [InlineData("[ASCII Infos]\nSkipLines=2\n", "title\r\n\r\n2 10\r\n4 20\r\n6 30\r\n300 40\r\n")]
    [InlineData("[ASCII Infos]\nSkipLines=1\nSkipColumns=1\nDecimalSymbol=,\n", "t\tA\tB\r0,1\t2,0\t10\r0,2\t4\t20,0\r0,3\t6\t30\r0,4\t300\t40\r")]
    [InlineData(Vectorized + "[ASCII Infos]\nSkipColumns=1\nDecimalSymbol=,\n", "A 2,0 4 6 300\nB 10 20 30 40,0\n")]
    [InlineData("[Comment]\n[free text]\n[ASCII Infos]\nSkipColumns=1\n", "0 2 10\n1 4 20\n2 6 30\n3 300 40\n")]
    public void Every_text_layout_gives_the_same_values(string settings, string table) => AssertWhole(Write(Ascii + settings, Encoding.UTF8.GetBytes(table)));

    [Theory]
    [InlineData("", "0 2 10\n1 4 20\n", TwoChannels, "SkipColumns")]
    [InlineData("", "2,5 10,5\n", TwoChannels, "DecimalSymbol")]
    [InlineData("", "2 10\n", "[Channel Infos]\nCh1=A,,0,1,µV\nCh2=B,,1\n", "decimal point")]
    [InlineData("DataType=FREQUENCYDOMAIN\n", "2 10\n", TwoChannels, "TIMEDOMAIN")]
    public void What_would_be_misread_is_refused(string settings, string table, string channels, string message) =>
        Assert.Contains(message, ReadBack.Refusal(Write(Ascii + settings, Encoding.UTF8.GetBytes(table), channels)));

    [Theory]
    [InlineData("", "2 10\n4 20\n6 -")]
    [InlineData("DataPoints=4\n", "2 10\n4 20\n6 3")]
    [InlineData(Vectorized, "2 4 6 300\n10 20 3")]
    public void A_number_that_was_cut_is_no_sample(string settings, string table)
    {
        var recording = ReadBack.Whole(Write(Ascii + settings, Encoding.UTF8.GetBytes(table)));
        Assert.Equal([10, 20], recording.Physical(1));
        Assert.Contains("truncated", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("[Channel Infos]\nCh1=A,,1\n", "does not describe 1 of its 2")]
    [InlineData("[Channel Infos]\nCh1=A,,1\nCh2=B,,0.", "resolution of 0")]
    public void A_header_that_was_cut_gives_a_warning(string channels, string warning) =>
        Assert.Contains(warning, Assert.Single(ReadBack.Whole(Write(Ascii, "1 2\n"u8.ToArray(), channels)).Warnings));

    [Fact]
    public void A_marker_that_was_cut_is_left_out()
    {
        var recording = ReadBack.Whole(Write(Ascii, "1 2\n3 4\n"u8.ToArray(), markers: "Mk1=Stimulus,S  1,2,1,0\nMk2=Stimulus,S  2,1"));
        Assert.Equal("S  1", Assert.Single(recording.Items.OfType<Marker>()).Description);
        Assert.Contains("truncated", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("Mk1=New Segment,,1,1,0,20200102150405\n")]
    [InlineData("Mk1=\"New\u00A0Segment,,1,1,0,20200102150405000000\"\n")]
    [InlineData("Mk1=New Segment,,1,1,0\nMk2=New Segment,,2,1,0,20200102150405001000\n")]
    public void The_first_dated_segment_gives_the_start(string markers) =>
        Assert.Equal(new DateTime(2020, 1, 2, 15, 4, 5), ReadBack.Whole(Write(Ascii, "1 2\n3 4\n"u8.ToArray(), markers: markers)).Header.Start?.Local);

    [Fact]
    public void A_header_is_known_by_its_sections_and_a_marker_file_is_not_taken_for_one()
    {
        var path = Write(Ascii, "2 10\n4 20\n6 30\n300 40\n"u8.ToArray());
        File.WriteAllLines(path, ["Some amplifier's header", .. File.ReadAllLines(path)[1..]]);
        AssertWhole(path);
        File.Copy(folder["a.vmrk"], path, overwrite: true);
        Assert.Contains("not a BrainVision header", ReadBack.Refusal(path));
    }

    [Fact]
    public void Renamed_files_are_found_and_a_missing_marker_file_is_a_warning()
    {
        Write(Ascii, "1 2\n"u8.ToArray());
        File.Move(folder["a.vhdr"], folder["b.vhdr"]);
        File.Move(folder["a.eeg"], folder["b.eeg"]);
        File.Delete(folder["a.vmrk"]);

        var recording = ReadBack.Whole(folder["b.vhdr"]);
        Assert.Equal([2], recording.Physical(1));
        Assert.Collection(recording.Warnings, warning => Assert.Contains("'b.eeg' is read", warning), warning => Assert.Contains("'a.vmrk' is missing", warning));
    }

    [Fact]
    public void An_ANSI_header_keeps_its_letters()
    {
        var path = Write("Codepage=ANSI\n" + Ascii, "1 2\n"u8.ToArray(), "[Channel Infos]\nCh1=Stirn\\1 außen,,1,µV\nCh2=T,,1,°C\n");
        File.WriteAllText(path, File.ReadAllText(path), Encoding.Latin1);
        Assert.Equal([("Stirn, außen", "µV"), ("T", "°C")], ReadBack.Whole(path).Header.Streams[0].Channels.Select(channel => (channel.Name, channel.Unit)));
    }

    [Theory]
    [InlineData("../a.eeg")]
    [InlineData(@"..\a.eeg")]
    [InlineData("{0}/a.eeg")]
    [InlineData("link.eeg")]
    [InlineData(@"up\a.eeg")]
    public void A_header_cannot_reach_outside_its_folder(string name)
    {
        var header = File.ReadAllText(Write(Ascii, "1 2\n"u8.ToArray()));
        name = name.Replace("{0}", folder.Path);
        Directory.CreateDirectory(folder["in"]);
        File.CreateSymbolicLink(folder["in/link.eeg"], "../a.eeg");
        Directory.CreateSymbolicLink(folder["in/up"], "..");
        File.WriteAllText(folder["in/a.vhdr"], header.Replace("a.eeg", name));
        File.WriteAllText(folder["in/a.hea"], $"a 1 250\n{name} 16\n");

        Assert.Contains("outside its folder", ReadBack.Refusal(folder["in/a.vhdr"]));
        Assert.Contains("outside its folder", ReadBack.Refusal(folder["in/a.hea"]));
    }

    [Theory]
    [InlineData("a.vhdr")]
    [InlineData("a.eeg")]
    public void Damaged_text_is_read_or_refused(string damaged)
    {
        var path = Write(Ascii + "DataPoints=3\n[ASCII Infos]\nSkipLines=1\nSkipColumns=1\n", "t A B\n0 2.5 10\n1 4 -20\n2 6 30\n"u8.ToArray());
        ReadBack.SurvivesDamage(folder[damaged], path);
    }

    private static void AssertWhole(string path)
    {
        var recording = ReadBack.Whole(path);
        Assert.Equal([1, 2, 3, 150], recording.Physical(0));
        Assert.Equal([10, 20, 30, 40], recording.Physical(1));
        Assert.Equal(["µV", "mV"], recording.Header.Streams[0].Channels.Select(channel => channel.Unit));
        Assert.Empty(recording.Warnings);
    }

    private string Write(string settings, byte[] data, string channels = TwoChannels, string markers = "")
    {
        File.WriteAllBytes(folder["a.eeg"], data);
        File.WriteAllText(folder["a.vmrk"], $"Brain Vision Data Exchange Marker File Version 1.0\n[Marker Infos]\n{markers}");
        File.WriteAllText(folder["a.vhdr"], "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nMarkerFile=a.vmrk\n"
            + $"NumberOfChannels=2\nSamplingInterval=1000\n{settings}{channels}");
        return folder["a.vhdr"];
    }
}
