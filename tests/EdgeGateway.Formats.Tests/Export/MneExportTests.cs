using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.Export;

public sealed class MneExportTests
{
    public static MatrixTheoryData<string, string> Exports => new(
        ["100.hea", "208.hea", "s0010_re.hea", "biosemi_72ch_2048hz.bdf", "ecog_78ch_1khz.edf", "eegmmidb_S001R03.edf",
            "eegmmidb_S002R01.edf", "openbci_cyton_blinks_alpha.bdf", "sleepedf_SC4001_5min.edf"],
        ["out.edf", "out.bdf", "out.vhdr"]);

    [Theory]
    [MemberData(nameof(Exports))]
    public void Mne_reads_the_export_of_a_public_recording(string name, string export)
    {
        using var folder = new TempFolder();
        using var original = RecordingFiles.Open(Repository.Shared($"recordings/signals/{name}"));
        var losses = RecordingFiles.Save(original, folder[export], new(), TestContext.Current.CancellationToken);

        // Only 24-bit samples may lose anything in EDF, and then at most the 8 bits that do not fit.
        var narrowed = name.EndsWith(".bdf", StringComparison.Ordinal) && export == "out.edf";
        Assert.True(narrowed || !losses.Any(loss => loss.Contains("requantised", StringComparison.Ordinal)));
        Mne.AssertReads(folder[export], original, narrowed ? 128 : 0.01);
    }

    [Theory]
    [InlineData("out.edf", 2090, 0)]
    [InlineData("out.bdf", 1970, 15)]
    public void Mne_reads_a_flat_channel_at_any_hour_of_any_year(string export, int year, int hour)
    {
        using var folder = new TempFolder();
        var layout = new StreamLayout(12.8, SampleType.Float32, [new("flat", "µV", 1)]);
        using var original = new MemoryRecording(new([layout]) { Start = new(new(year, 12, 31, hour, 0, 0)) }, [new SampleBlock(0, layout).Reset(0, 50)]);
        RecordingFiles.Save(original, folder[export], new(), TestContext.Current.CancellationToken);
        Mne.AssertReads(folder[export], original);
    }
}
