//! Clients that share no code with the server.

use std::path::Path;
use std::process::Command;

use super::rig::{Farm, tool};
use super::terms::crowded;

const PROBE: &str = "
import sys, grpc
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase as Database
from google.protobuf.descriptor_pool import DescriptorPool
channel = grpc.insecure_channel(sys.argv[1])
health = health_pb2_grpc.HealthStub(channel).Watch(health_pb2.HealthCheckRequest(service='timeweave.v1.Solver'), 120)
assert any(answer.status == answer.SERVING for answer in health)
print(*DescriptorPool(Database(channel)).FindServiceByName('timeweave.v1.Solver').methods_by_name)
";

#[test]
fn a_python_client_generated_from_the_proto_files_solves_a_term() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let (farm, root) =
        (Farm::of(&timeweave_wire::v1::Role::STAGES, ""), Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
    let run = |arguments: &[&str]| {
        let mut command = Command::new(&python);
        let output = command.current_dir(farm.folder.path("")).env("PYTHONPATH", ".").args(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), stdout, stderr)
    };
    let text = |path: std::path::PathBuf| path.to_str().unwrap().to_owned();
    for file in std::fs::read_dir(root.join("proto/timeweave/v1")).unwrap() {
        let (proto, file) = (text(root.join("proto")), text(file.unwrap().path()));
        let made = run(&["-m", "grpc_tools.protoc", "-I", &proto, "--python_out=.", "--grpc_python_out=.", &file]);
        assert_eq!(made.0, 0, "{made:?}");
    }
    let (example, address) = (text(root.join("examples/python-client/solve.py")), &farm.api.url["http://".len()..]);
    farm.folder.write("term.xml", crowded(16, 1));
    let (status, timetable, messages) = run(&[&example, "--server", address, "--seconds", "2", "term.xml"]);
    assert!(status == 0 && messages.contains("placed 16 of 16"), "{messages}");
    assert_eq!(timetable.lines().filter(|line| line.contains("\tMW ") || line.contains("\tTR ")).count(), 16);

    farm.folder.write("term.xml", crowded(16, 1).replacen("99", "many", 1));
    let (status, _, messages) = run(&[&example, "--server", address, "term.xml"]);
    assert!(status == 2 && messages.contains("term.xml:2: "), "{messages}");

    let (_, methods, messages) = run(&["-c", PROBE, address]);
    assert!(methods.contains("SubmitTerm StartRun"), "{messages}");
}
