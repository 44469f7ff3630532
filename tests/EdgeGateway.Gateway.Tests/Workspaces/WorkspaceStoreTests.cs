using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Workspaces;

public sealed class WorkspaceStoreTests : IDisposable
{
    private const string Synthetic = "synthetic:channels=2,rate=250";

    private readonly TempFolder folder = new();
    private readonly WorkspaceStore store;

    public WorkspaceStoreTests() => store = new(new LinuxDisk(folder.Path));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("../plan")]
    [InlineData("a/b")]
    [InlineData(".hidden")]
    [InlineData("ends.")]
    [InlineData("two\nlines")]
    [InlineData("plain")]
    [InlineData("Sleep")]
    public void A_name_that_is_unsafe_or_taken_writes_nothing(string name)
    {
        Assert.Throws<UserException>(() => store.Save(new(name)));
        Assert.Throws<UserException>(() => store.Delete(name));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void The_chosen_one_follows_a_save_at_once_and_an_edit_by_hand_when_it_is_chosen_again()
    {
        store.Save(new("Station 3"));
        store.Select("Station 3");
        store.Save(new("Station 3") { Hours = 2 });
        File.WriteAllText(folder["workspaces/Station 3.json"], """{ "hours": 3 }""");
        Assert.Equal(2, store.Selected.Hours);

        store.Select("Station 3");
        Assert.Equal(3, store.Selected.Hours);

        store.Delete("Station 3");
        var restarted = new WorkspaceStore(new LinuxDisk(folder.Path));
        Assert.Equal((WorkspaceStore.Plain, WorkspaceStore.Plain, null), (store.Selected, restarted.Selected, restarted.Problem));
    }

    [Fact]
    public void A_full_store_takes_changes_but_no_more_workspaces()
    {
        Directory.CreateDirectory(folder["workspaces"]);
        Enumerable.Range(0, WorkspaceStore.MaxFiles).ToList().ForEach(number => File.WriteAllText(folder[$"workspaces/w{number}.json"], "{}"));

        store.Save(new("w7") { Hours = 1 });

        Assert.Equal(1, store.Load("w7").Hours);
        Assert.Contains("Delete one first", Assert.Throws<UserException>(() => store.Save(new("more"))).Message);
    }

    [Theory]
    [InlineData(null, "There is no workspace 'night'")]
    [InlineData("""{ "sources": ["nonsense"] }""", "workspaces/night.json cannot be used. sources #1")]
    public async Task A_chosen_workspace_that_is_gone_or_damaged_is_a_problem_in_the_status_until_it_is_mended(string? content, string expected)
    {
        store.Save(new("night"));
        store.Select("night");
        File.Delete(folder["workspaces/night.json"]);
        if (content is not null)
        {
            File.WriteAllText(folder["workspaces/night.json"], content);
        }

        using var gateway = new RunningStation(folder.Path, Synthetic);
        var status = JsonNode.Parse(await gateway.Http.GetStringAsync("status", Cancellation))!;
        Assert.Equal("plain", (string?)status["workspace"]);
        Assert.Contains(status["problems"]!.AsArray(), problem => ((string)problem!).Contains(expected, StringComparison.Ordinal));
        Assert.Equal(content is not null, gateway.Station.Workspaces.List().Any(entry => entry.Problem is not null));

        gateway.Station.Workspaces.Save(new("night"));
        Assert.Equal(("night", false), (gateway.Station.Control.State.Workspace, gateway.Station.Status.Has("workspace")));
    }

    [Fact]
    public async Task A_ready_made_workspace_is_copied_and_deleted_through_the_routes()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic);
        Task<HttpResponseMessage> PutAsync(string name, string json) => gateway.Http.PutAsync($"workspaces/{name}", new StringContent(json, Encoding.UTF8, "application/json"), Cancellation);
        var sleep = await gateway.Http.GetStringAsync("workspaces/sleep", Cancellation);

        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await PutAsync("sleep", sleep)).StatusCode);
        Assert.Contains("notes #1: is null", await (await PutAsync("bad", """{"notes":[null]}""")).Content.ReadAsStringAsync(Cancellation));
        (await PutAsync("Schlaf%20f%C3%BCr%20Kinder", sleep)).EnsureSuccessStatusCode();

        var names = JsonNode.Parse(await gateway.Http.GetStringAsync("workspaces", Cancellation))!.AsArray().Select(entry => (string?)entry!["name"]);
        Assert.Equal(["Schlaf für Kinder", "ambulatory-eeg", "sleep", "erp", "ecg", "plain"], names);
        Assert.Equal(8, store.Load("Schlaf für Kinder").Channels.Count);
        (await gateway.Http.DeleteAsync("workspaces/Schlaf für Kinder", Cancellation)).EnsureSuccessStatusCode();
        Assert.Empty(Directory.GetFiles(folder["workspaces"]));
    }

    [Theory]
    [InlineData(Synthetic)]
    [InlineData("synthetic:channels=64,rate=100")]
    public void Each_ready_made_workspace_runs_on_a_small_and_a_large_amplifier(string source)
    {
        using var gateway = new RunningStation(folder.Path, source);
        Assert.All(ReadyMade.All, ready =>
        {
            gateway.Station.Control.Choose(ready.Name);
            gateway.Station.Control.Monitor();
            var acquisition = gateway.Station.Acquirer.Current!;
            Wait.Until(() => acquisition.Seconds > 0, "signal");
            Assert.Equal(ready.Channels is [var first, ..] ? first.Name : acquisition.Rig.Header.Streams[0].Channels[0].Name, acquisition.Header.Streams[0].Channels[0].Name);
        });
    }
}
