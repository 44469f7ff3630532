using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Video;

public sealed class AttachmentTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Video_is_found_by_time_among_other_files_which_are_served_whole_and_harmless_or_not_at_all()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var gateway = new RunningStation(folder.Path, "synthetic:channels=1,rate=100");
        gateway.Station.Control.Record(new());
        var (acquisition, route) = (gateway.Station.Acquirer.Current!, $"recordings/{gateway.Station.Control.Recorder!.Recording}/attachments");
        var page = new Attachment("../\"a\r\n.html", "text/html", 8, 0);
        acquisition.Post(new AttachmentPart(page, 0, "<scr"u8.ToArray()));
        acquisition.Post(new AttachmentPart(new("torn", "text/plain", 9, 0), 0, "half"u8.ToArray()));
        acquisition.Post(new AttachmentPart(page, 4, "ipt>"u8.ToArray()));
        for (var index = 0; index < 40; index++)
        {
            acquisition.Post(new AttachmentPart(new($"v{index}", "video/mp4", 1, 4 * index), 0, new byte[1]));
            acquisition.Post(new AttachmentPart(new($"note{index}", "text/plain", 1, 0), 0, new byte[1]));
        }

        gateway.Station.Control.Stop();
        gateway.WaitUntilIdle();

        async Task<JsonElement> ListAsync(string query) => (await gateway.Http.GetFromJsonAsync<JsonElement>($"{route}?{query}", cancellation)).GetProperty("items");
        for (var index = 0; index < 40; index++)
        {
            Assert.Equal($"v{index}", (await ListAsync($"video_at={(4 * index) + 2}"))[0].GetProperty("name").GetString());
        }

        var files = await ListAsync("skip=0");
        using var whole = await gateway.Http.GetAsync($"{route}/{files[0].GetProperty("key")}", cancellation);
        Assert.Equal(
            ("<script>", "application/octet-stream", "__a__.html"),
            (await whole.Content.ReadAsStringAsync(cancellation), whole.Content.Headers.ContentType!.MediaType, whole.Content.Headers.ContentDisposition!.FileName));
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await gateway.Http.GetAsync($"{route}/{files[1].GetProperty("key")}", cancellation)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await gateway.Http.GetAsync($"{route}/none", cancellation)).StatusCode);
    }
}
