using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Tests;

public sealed class DeviceTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("rig-device-").FullName;

    private string Device => Path.Combine(folder, "device");

    [Fact]
    public void A_device_has_one_holder_by_any_of_its_names_until_it_is_let_go()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The lock is Linux's.");
        string link = File.CreateSymbolicLink(Path.Combine(folder, "link"), Device).FullName;
        using var first = new DeviceLocks();
        using var second = new DeviceLocks();
        first.Take(Device);
        first.Take(link);

        Assert.Contains("in use by another rig process", Assert.Throws<RigException>(() => second.Take(link)).Message);
        second.Take(Path.Combine(folder, "other"));
        first.Dispose();
        second.Take(link);
    }

    [Fact]
    public void A_link_to_an_unplugged_device_is_no_device()
    {
        string link = File.CreateSymbolicLink(Path.Combine(folder, "link"), Device).FullName;

        Assert.Equal(
            $"There is no such device as {link}. Plug it in.",
            Assert.Throws<RigException>(() => DeviceFile.Check(link, "spi", () => "Plug it in.")).Message);
    }

    [Fact]
    public void No_permission_names_the_group_to_join()
    {
        if (OperatingSystem.IsWindows() || Environment.IsPrivilegedProcess)
        {
            Assert.Skip("Only an ordinary Unix user can be refused.");
            return;
        }

        File.WriteAllText(Device, "");
        File.SetUnixFileMode(Device, UnixFileMode.UserRead);

        Assert.Contains(
            "usermod -aG spi", Assert.Throws<RigException>(() => DeviceFile.Check(Device, "spi", () => "")).Message);
    }

    [Fact]
    public void Ports_are_listed_with_what_they_are()
    {
        File.WriteAllText(Device, "");
        File.WriteAllText(Path.Combine(folder, "spidev0.1"), "");
        File.CreateSymbolicLink(
            Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "serial/by-id")).FullName, "usb-Arduino"),
            "../../device");

        var ports = Acquisition.Probing.Ports.List([Device, Path.Combine(folder, "missing")], folder)
            .Where(port => port.Device.StartsWith(folder, StringComparison.Ordinal));

        Assert.Equal(
            [new(Device, "serial port, usb-Arduino"), new(Path.Combine(folder, "spidev0.1"), "SPI device")], ports);
    }

    [Theory]
    [InlineData("brltty", "sudo apt remove brltty")]
    [InlineData("sshd", "Check the cable")]
    public void A_lost_port_is_blamed_on_brltty_only_where_that_runs(string running, string advice) =>
        Assert.Contains(advice, Acquisition.Serial.LostPort.Advice(name => name == running));

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
