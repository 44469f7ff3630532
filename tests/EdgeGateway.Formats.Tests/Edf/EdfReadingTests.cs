using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.Edf;

public sealed class EdfReadingTests
{
    [Fact]
    public void A_truncated_discontinuous_file_gives_its_whole_records_their_gaps_and_a_warning()
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["cut.edf"], File.ReadAllBytes(Repository.Shared("recordings/formats/edfPlusD.edf"))[..^1]);
        using var file = RecordingFiles.Open(folder["cut.edf"]);

        var survey = Survey.Of(file, TestContext.Current.CancellationToken);

        Assert.Equal([(200L, 200L), (600, 200), (2000, 400), (2600, 400)], survey.Gaps.Select(gap => (gap.Position, gap.Length)));
        Assert.Equal(16, file.DurationSeconds);
        Assert.Contains("10 whole data records of 11", Assert.Single(file.Warnings));
    }
}
