using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text.Json;
using EdgeGateway.Formats;
using EdgeGateway.Gateway.Exports;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Exports;

public sealed class ExportTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly RunningStation gateway;

    public ExportTests()
    {
        Directory.CreateDirectory(folder["stick"]);
        gateway = new(folder["data"], "synthetic:channels=3,rate=250", settings => settings with { Exports = new() { Folders = [folder["stick"], folder["absent"]] } });
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        gateway.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_recording_is_listed_with_its_labels_and_downloads_in_every_format_with_its_values()
    {
        var id = Record(participant: "../P 07");
        var row = Assert.Single((await GetAsync("recordings")).EnumerateArray());
        Assert.Equal(["../P 07", "V1", "rest", "2"], ((string[])["participant", "visit", "task", "run"]).Select(name => row.GetProperty(name).GetString()));
        Assert.Equal((1, 0, false), (row.GetProperty("duration_s").GetDouble(), row.GetProperty("gaps").GetInt32(), row.GetProperty("receipted").GetBoolean()));

        var original = ValuesOf(gateway.Recordings()[0]);
        foreach (var format in (string[])["egr", "edf", "bdf", "csv", "tsv", "vhdr", "bids"])
        {
            using var response = await gateway.Http.GetAsync($"recordings/{id}/download/{format}?ticket={format}", Cancellation);
            var (name, isZip) = (response.EnsureSuccessStatusCode().Content.Headers.ContentDisposition!.FileName!, format is "vhdr" or "bids");
            Assert.Equal($"P07_V1_rest_run2_{id}.{format}{(isZip ? ".zip" : "")}", name);
            File.WriteAllBytes(folder[name], await response.Content.ReadAsByteArrayAsync(Cancellation));
            if (isZip)
            {
                ZipFile.ExtractToDirectory(folder[name], folder[format]);
            }

            using var copy = RecordingFiles.Open(isZip ? Directory.GetFiles(folder[format], "*.vhdr", SearchOption.AllDirectories).Single() : folder[name]);
            Assert.Equal(original, ValuesOf(copy), (expected, actual) => Math.Abs(expected - actual) < 0.05);
            await Wait.UntilAsync(async () => (await GetAsync($"downloads/{format}")).GetProperty("done").GetBoolean(), "the download's outcome");
        }

        await AssertRefusedAsync(HttpStatusCode.BadRequest, "The format is one of", gateway.Http.GetAsync($"recordings/{id}/download/exe", Cancellation));
        await AssertRefusedAsync(HttpStatusCode.NotFound, "no recording", gateway.Http.GetAsync($"recordings/{Guid.NewGuid()}/download/edf", Cancellation));
    }

    [Fact]
    public async Task Only_a_verified_copy_allows_deleting_and_its_losses_must_be_accepted()
    {
        var id = Record(attaches: true);
        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "only copy", gateway.Http.DeleteAsync($"recordings/{id}?accept_losses=true", Cancellation));
        await gateway.Http.GetByteArrayAsync($"recordings/{id}/download/egr", Cancellation);
        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "only copy", gateway.Http.DeleteAsync($"recordings/{id}", Cancellation));

        Assert.Equal("verified", (await CopyAsync("bdf", id))[0].GetProperty("step").GetString());
        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "attachments; left out: 1", gateway.Http.DeleteAsync($"recordings/{id}", Cancellation));
        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "comment and order", gateway.Http.DeleteAsync($"recordings/{id}", Cancellation));

        var original = ValuesOf(gateway.Recordings()[0]);
        await CopyAsync("egr", id);
        (await gateway.Http.DeleteAsync($"recordings/{id}", Cancellation)).EnsureSuccessStatusCode();
        Assert.Empty(gateway.Recordings());
        using var copy = RecordingFiles.Open(Directory.GetFiles(folder["stick/eeg-recordings"], "*.egr").Single());
        Assert.Equal(original, ValuesOf(copy));
    }

    [Fact]
    public async Task A_copy_no_longer_counts_once_the_recording_has_changed()
    {
        var id = Record();
        await CopyAsync("egr", id);

        File.AppendAllText(folder[$"data/{Segment.Find(gateway.Station.Store.Disk, id)[^1].Path}"], "more");

        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "only copy", gateway.Http.DeleteAsync($"recordings/{id}?accept_losses=true", Cancellation));
    }

    [Fact]
    public async Task Recordings_join_one_dataset_on_a_stick_that_is_chosen_by_its_id_and_whose_links_are_not_followed()
    {
        Guid[] ids = [Record("A"), Record("B")];
        var byPath = gateway.Http.PostAsJsonAsync("copy", new { recordings = ids, format = "bids", destination = folder["stick"] }, Cancellation);
        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "not there", byPath);

        Directory.CreateSymbolicLink(folder["stick/eeg-bids"], Directory.CreateDirectory(folder["elsewhere"]).FullName);
        Assert.Contains("is a link", (await CopyAsync("bids", ids))[1].GetProperty("error").GetString());
        Assert.Empty(Directory.GetFileSystemEntries(folder["elsewhere"]));
        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "only copy", gateway.Http.DeleteAsync($"recordings/{ids[0]}?accept_losses=true", Cancellation));

        Directory.Delete(folder["stick/eeg-bids"]);
        await CopyAsync("bids", ids);
        Assert.Equal(["participant_id\tparticipant_code", "sub-A\tA", "sub-B\tB"], File.ReadAllLines(folder["stick/eeg-bids/participants.tsv"]));
    }

    [Fact]
    public async Task A_sealed_recording_leaves_as_a_journal_alone()
    {
        using var key = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
        gateway.Station.Store.Author.SealingKey = key;
        var id = Record();

        await AssertRefusedAsync(HttpStatusCode.UnprocessableEntity, "is sealed", gateway.Http.GetAsync($"recordings/{id}/download/bids", Cancellation));
        File.WriteAllBytes(folder["sealed.egr"], await gateway.Http.GetByteArrayAsync($"recordings/{id}/download/egr", Cancellation));
        using var copy = (Journal.Reading.JournalRecording)RecordingFiles.Open(folder["sealed.egr"]);
        Assert.True(copy.IsSealedShut && copy.IsComplete);
    }

    [Fact]
    public void A_file_that_reads_back_differently_replaces_nothing_and_leaves_nothing()
    {
        File.WriteAllText(folder["stick/a.edf"], "earlier");
        using (var stick = new VerifiedFolder(folder["stick"]))
        {
            foreach (var path in (string[])["a.edf", "new/b.edf"])
            {
                using var file = stick.CreateAt(path);
                file.Write("later"u8);
            }

            File.WriteAllText(Directory.GetFiles(folder["stick/new"]).Single(), "latex");
            Assert.Contains("b.edf reads back differently", Assert.Throws<UserException>(() => stick.Publish(_ => { }, Cancellation)).Message);
        }

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(folder["stick"]))));
    }

    private static List<double> ValuesOf(IStoredRecording recording) =>
    [
        .. recording.Read(Cancellation).OfType<SampleBlock>().Where(block => block.Stream == 0)
            .SelectMany(block => Enumerable.Range(0, block.Count).Select(index => block.Layout.Channels[0].ToPhysical(block.Raw(0, index)))),
    ];

    private static async Task AssertRefusedAsync(HttpStatusCode status, string words, Task<HttpResponseMessage> request)
    {
        using var response = await request;
        Assert.Contains(words, await response.Content.ReadAsStringAsync(Cancellation));
        Assert.Equal(status, response.StatusCode);
    }

    private Task<JsonElement> GetAsync(string path) => gateway.Http.GetFromJsonAsync<JsonElement>(path, Cancellation);

    private Guid Record(string participant = "P07", bool attaches = false)
    {
        var before = Segment.RecordingsOn(gateway.Station.Store.Disk).ToList();
        gateway.Station.Control.Record(new(participant, "V1", "rest", 2, Comment: attaches ? "drowsy" : null, Hours: attaches ? null : 1.0 / 3600));
        if (attaches)
        {
            gateway.WaitForSecond(0.3);
            gateway.Station.Acquirer.Current!.Post(new AttachmentPart(new("note.txt", "text/plain", 1, 0), 0, new byte[1]));
            gateway.Station.Control.Stop();
        }

        gateway.WaitUntilIdle();
        return Segment.RecordingsOn(gateway.Station.Store.Disk).Except(before).Single();
    }

    private async Task<JsonElement> CopyAsync(string format, params Guid[] recordings)
    {
        var destination = (await GetAsync("destinations")).EnumerateArray().Single(found => found.GetProperty("folder").GetString()!.StartsWith(folder.Path, StringComparison.Ordinal)).GetProperty("id").GetString();
        (await gateway.Http.PostAsJsonAsync("copy", new { recordings, format, destination }, Cancellation)).EnsureSuccessStatusCode();
        await Wait.UntilAsync(async () => !(await GetAsync("copy")).GetProperty("running").GetBoolean(), "the end of the copy");
        return (await GetAsync("copy")).GetProperty("recordings");
    }
}
