import io
import json

from dtwcheck.webui.app import create_app
from speakers import saying

from dtwcheck.cli.main import main


def test_check_batch_and_the_api_agree(tmp_path, capsys):
    (tmp_path / "a.wav").write_bytes(saying("sip"))
    (tmp_path / "l.csv").write_text("text,audio\nship,a.wav\n")
    main(["check", "ship", str(tmp_path / "a.wav"), "--json"])
    main(["batch", str(tmp_path / "l.csv"), "--json"])
    check, batch = map(json.loads, capsys.readouterr().out.splitlines())
    client = create_app().test_client()
    answer = client.post(
        "/api/check", data={"text": "ship", "audio": (io.BytesIO(saying("sip")), "a")}
    )
    assert check == batch == answer.json
    assert check["words"][0]["letters"][0]["grade"] == "bad"
    assert client.get("/").status_code == 200
