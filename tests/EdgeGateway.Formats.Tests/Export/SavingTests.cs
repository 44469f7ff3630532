using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.Export;

public sealed class SavingTests : IDisposable
{
    private static readonly StreamLayout Layout = new(250, SampleType.Integer, [new("Cz", "µV", 0.5)]);

    private readonly TempFolder folder = new();

    public static TheoryData<string> Exports => ["out.edf", "out.bdf", "out.vhdr", "out.csv"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Exports))]
    public void An_export_says_that_it_leaves_attachments_out(string export)
    {
        var video = new Attachment("a.mp4", "video/mp4", 2, 0);
        var losses = Save(export, null, Block(0), new AttachmentPart(video, 0, new byte[1]), new AttachmentPart(video, 1, new byte[1]));
        Assert.Equal("Only .egr has a place for attachments; left out: 1.", Assert.Single(losses));
    }

    [Theory]
    [InlineData("a.vhdr")]
    [InlineData("old.vhdr")]
    [InlineData("OLD.vhdr")]
    [InlineData("link/old.vhdr")]
    public void A_conversion_never_replaces_a_file_of_its_input(string output)
    {
        Save("old.vhdr", null, Block(0));
        File.Move(folder["old.vhdr"], folder["a.vhdr"]);
        Directory.CreateSymbolicLink(folder["link"], ".");
        var before = Contents();
        using var input = RecordingFiles.Open(folder["a.vhdr"]);
        var options = new WriteOptions { Inputs = RecordingFiles.FilesOf(input, folder["a.vhdr"]) };

        var refusal = Assert.Throws<UserException>(() => RecordingFiles.Save(input, folder[output], options, TestContext.Current.CancellationToken));
        Assert.Contains("would replace the input", refusal.Message);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_failed_export_leaves_the_older_files_and_no_draft()
    {
        Save("out.vhdr", null, Block(0));
        File.Delete(folder["out.eeg"]);
        Directory.CreateDirectory(folder["out.eeg"]);
        var before = Contents();

        Assert.Throws<UserException>(() => Save("out.vhdr", null, Block(0), Block(250)));
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_gap_of_a_year_is_refused_where_it_needs_padding_and_costs_nothing_in_a_table()
    {
        var gap = new Gap(0, 250, 250L * 86_400 * 400, GapCause.Pause);
        SignalItem[] items = [Block(0), gap, Block(gap.End())];

        Assert.All(["out.edf", "out.bdf", "out.vhdr"], export => Assert.Contains("Write .egr or .csv", Assert.Throws<UserException>(() => Save(export, null, items)).Message));
        Assert.Empty(Contents());
        Save("out.csv", null, items);
        var copy = ReadBack.Whole(folder["out.csv"]);
        Assert.Equal(gap, Assert.Single(copy.Items.OfType<Gap>()));
        Assert.Equal([.. Block(0).Words, .. Block(0).Words], copy.RawWords(0));
    }

    [Theory]
    [MemberData(nameof(Exports))]
    public void The_start_keeps_its_hour_at_noon_at_midnight_and_when_clocks_change(string export) => Assert.All(
        [(new DateTime(2025, 6, 1, 12, 0, 0), 2), (new(2025, 6, 1, 15, 4, 5), 2), (new(2025, 1, 1), 1), (new(2024, 12, 31, 23, 59, 59, 999), 1),
            (new(2025, 3, 30, 1, 59, 59), 1), (new(2025, 10, 26, 2, 30, 0), 2), (new(2025, 10, 26, 2, 30, 0), 1)],
        ((DateTime Local, int Hours) time) =>
        {
            var start = new StartTime(time.Local) { Quality = ClockQuality.Ntp, UtcOffset = TimeSpan.FromHours(time.Hours), Zone = "Europe/Berlin" };
            Save(export, start, Block(0), new Gap(0, 250, 250, GapCause.Pause), Block(500));
            var copy = ReadBack.Whole(folder[export]);
            Assert.Equal(start, copy.Header.Start);
            Assert.Equal(250, Assert.Single(copy.Items.OfType<Gap>()).Length);
        });

    [Fact]
    public void A_year_that_the_EDF_date_field_cannot_hold_is_named_as_a_loss() =>
        Assert.Contains("1985 to 2084", Assert.Single(Save("out.edf", new(new DateTime(1970, 1, 1)), Block(0))));

    [Theory]
    [MemberData(nameof(Exports))]
    public void A_file_cut_anywhere_in_its_samples_gives_their_beginning_and_a_warning(string export)
    {
        Save(export, null, [.. Enumerable.Range(0, 8).Select(second => Block(250 * second))]);
        var path = folder[export.Replace(".vhdr", ".eeg")];
        var (bytes, whole, random) = (File.ReadAllBytes(path), ReadBack.Whole(folder[export]).RawWords(0), new Random(1));
        for (var round = 0; round < 30; round++)
        {
            var length = random.Next(bytes.Length / 2, bytes.Length - 1);
            File.WriteAllBytes(path, bytes[..length]);
            var cut = ReadBack.Whole(folder[export]);
            var words = cut.RawWords(0);
            Assert.InRange(words.Length, whole.Length / 4, whole.Length - 1);
            Assert.Equal(whole[..words.Length], words);
            Assert.NotEmpty(cut.Warnings);
        }
    }

    private static SampleBlock Block(long position)
    {
        var block = new SampleBlock(0, Layout).Reset(position, 250);
        Enumerable.Range(1000, 250).ToArray().CopyTo(block.Words);
        return block;
    }

    private IReadOnlyList<string> Save(string name, StartTime? start, params SignalItem[] items)
    {
        using var recording = new MemoryRecording(new([Layout]) { Start = start }, items);
        return RecordingFiles.Save(recording, folder[name], new(), CancellationToken.None);
    }

    private string[] Contents() => [.. Directory.GetFiles(folder.Path).Order().Select(path => $"{path} {Convert.ToHexString(File.ReadAllBytes(path))}")];
}
