using System.Net;
using System.Net.Http.Json;

namespace EdgeGateway.Archive.Tests.Commands;

public sealed class ServeTests(SharedPostgres postgres) : IDisposable
{
    private readonly TempFolder folder = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_archive_outlives_kills_of_itself_and_its_database_and_stops_cleanly()
    {
        using var archive = new ArchiveProcess(folder["my archive"]);
        using var client = await archive.LogInAsync();
        var second = Tool.Run(Programs.Archive, "serve", "--data", archive.DataFolder, "--trial", "--http-port", $"{FreePort.Next()}", "--mqtt-port", $"{FreePort.Next()}");
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("already", second.Errors);

        var server = archive.PostgresPid;
        archive.Process.Kill();
        archive.Restart();
        Assert.Equal(server, archive.PostgresPid);

        RunningProcess.Signal(server, "KILL");
        archive.Process.WaitUntil(() => archive.Process.Errors.Contains("PostgreSQL has stopped", StringComparison.Ordinal) && archive.IsHealthy(), "PostgreSQL was back");
        await Wait.UntilAsync(async () => (await client.GetAsync("api/v1/recordings", Cancellation)).IsSuccessStatusCode, "the session from before the kills to work");

        archive.Process.Terminate().Succeeded();
        Assert.False(File.Exists(folder["my archive/postgres/postmaster.pid"]));
        Assert.Equal("[]", Tool.Run(Programs.Archive, "list", "--data", archive.DataFolder, "--json").Succeeded().Trim());
        Assert.False(File.Exists(folder["my archive/postgres/postmaster.pid"]));
    }

    [Fact]
    public async Task Outside_trial_mode_users_come_from_commands_that_find_the_outside_database()
    {
        using var mosquitto = new MosquittoProcess();
        File.WriteAllText(folder["archive.toml"], $"version = 1\n[mqtt]\nbroker = \"{mosquitto.Url}\"\n[database]\nconnection = \"{postgres.NewConnectionString()}\"\n");
        using var archive = new ArchiveProcess(folder["data"], trial: false, "--config", folder["archive.toml"]);
        using var client = archive.NewClient();

        using var add = new RunningProcess(Programs.Archive, "user", "add", "berger", "--data", archive.DataFolder);
        await add.Input.WriteLineAsync("four wet electrodes");
        add.WaitForExit().Succeeded();
        var link = Tool.Run(Programs.Archive, "user", "link", "berger", "--data", archive.DataFolder).Succeeded().Trim().Split("#login=");

        Assert.Equal(archive.Page.AbsoluteUri, link[0]);
        Assert.Equal(HttpStatusCode.OK, (await client.PostAsJsonAsync("api/v1/session", new { token = link[1] }, Cancellation)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await client.PostAsJsonAsync("api/v1/session", new { name = "berger", password = "four wet electrodes" }, Cancellation)).StatusCode);
        Assert.DoesNotContain("#login=", archive.Process.Output);
        Assert.False(Directory.Exists(folder["data/postgres"]));

        mosquitto.Process.Kill();
        archive.Process.WaitUntil(() => !archive.IsHealthy(), "the health check missed the broker");
    }

    [Theory]
    [InlineData("version = 2", "version")]
    [InlineData("version = 1\n[http]\nprot = 80", "prot")]
    [InlineData("version = 1\n[http]\nport = 70000", "http.port")]
    [InlineData("version = 1\n[http]\nbind = \"0.0.0.0\"", "loopback")]
    [InlineData("version = 1\n[mqtt]\nbroker = \"somewhere\"", "mqtt://")]
    public void Bad_settings_are_refused_before_anything_is_made(string settings, string cause)
    {
        File.WriteAllText(folder["archive.toml"], settings);

        var result = Tool.Run(Programs.Archive, "serve", "--data", folder["data"], "--trial", "--config", folder["archive.toml"]);

        Assert.InRange(result.ExitCode, 1, 2);
        Assert.Contains(cause, result.Errors);
        Assert.False(Directory.Exists(folder["data"]));
    }

    [Fact]
    public void The_printed_settings_load_and_a_folder_without_an_archive_is_named()
    {
        File.WriteAllText(folder["archive.toml"], Tool.Run(Programs.Archive, "settings").Succeeded());

        var result = Tool.Run(Programs.Archive, "list", "--data", folder["typo"], "--config", folder["archive.toml"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"no archive in {folder["typo"]}", result.Errors);
    }
}
