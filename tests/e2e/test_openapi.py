"""Real requests and answers against the document that the service serves."""
import jsonschema

from tests.e2e.test_cases import load, plan_cases
from tests.support import samples
from tests.support.service import ServiceTest


def close_objects(node):
    """So that a key of an answer that the document lacks is a fault."""
    if isinstance(node, dict):
        if "properties" in node:
            node["additionalProperties"] = False
        for child in node.values():
            close_objects(child)


class Document(ServiceTest):
    def setUp(self):
        self.document = self.service.get("/openapi.json").json
        close_objects(self.document)

    def validate(self, value, content):
        jsonschema.Draft202012Validator(
            {**content["schema"], "components": self.document["components"]}).validate(value)

    def validate_answer(self, operation, answer):
        described = operation["responses"][str(answer.status)]
        if "$ref" in described:
            described = self.document["components"]["responses"][described["$ref"].split("/")[-1]]
        kind = answer.headers.get_content_type()
        self.validate(answer.json if "json" in kind else answer.body.decode(),
                      described["content"][kind])
        self.assertTrue(all(header in answer.headers for header in described["headers"]))

    def test_requests_and_their_answers(self):
        batch = {**samples.catalogue(9), "compare": samples.RULES, "periods": ["w"] * 52}
        batch["items"].append({"demand": [1], "capacity": [None]})
        requests = [*(("/solve", case["request"]) for case in load("solve")),
                    *(("/plan", case["request"]) for case in plan_cases()
                      if "status" not in case["expect"]
                      and all(None not in item.values() for item in case["request"]["items"]))]
        for path, body in [*requests, ("/plan", batch), ("/solve", {"id": 1, "demand": [1]})]:
            operation = self.document["paths"][path]["post"]
            self.validate(body, operation["requestBody"]["content"]["application/json"])
            self.validate_answer(operation, self.service.post(path, body))

    def test_tables_and_their_answers(self):
        fields = {**samples.example_tables(), **samples.EXAMPLE_FIELDS, "compare": "groff"}
        for more in [{}, {"format": "csv"}, {"format": "request"}, {"start": ""},
                     {"items": "item,moq\nnut,NA\n"}]:
            self.validate_answer(self.document["paths"]["/plan/tables"]["post"],
                                 self.service.tables(**{**fields, **more}))

    def test_refusals(self):
        for case in load("refusals"):
            answer = self.service.post(case["route"], case.get("request", case.get("body")))
            self.validate_answer(self.document["paths"][case["route"]]["post"], answer)

    def test_every_route_and_its_example(self):
        for path, methods in self.document["paths"].items():
            (method, operation), = methods.items()
            self.validate_answer(operation, self.service.request("DELETE", path))
            if method == "get":
                self.validate_answer(operation, self.service.get(path))
            elif fields := operation["requestBody"]["content"].get("multipart/form-data"):
                self.assertEqual(self.service.tables(**fields["example"]).body.decode("utf-8-sig"),
                                 operation["responses"]["200"]["content"]["text/csv"]["example"])
            else:
                body, answer = (part["content"]["application/json"]["example"] for part in
                                (operation["requestBody"], operation["responses"]["200"]))
                self.assertEqual(self.service.post(path, body).json, answer)
