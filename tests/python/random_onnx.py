"""Random piecewise linear ONNX graphs, across opsets, for test_onnx.py.

Each step is tried on a value, to learn the shape that the next one gets.
"""

import numpy as np
from onnx import TensorProto, helper, numpy_helper
from onnx.reference import ReferenceEvaluator


class RandomGraph:
    def __init__(self, seed):
        self.dice = np.random.default_rng(seed)
        self.opset = self.pick(9, 11, 13, 17, 18, 21, 23)
        self.batch = self.pick(None, "open", "fixed")
        # Otherwise every step keeps off the first axis.
        self.may_mix = self.batch is None or self.pick(False, True)
        self.x = self.numbers([self.pick(2, 3), *self.dice.integers(1, 5, self.pick(1, 2, 3))])
        self.nodes, self.weights, self.values = [], [], {"x": self.x}
        steps = [getattr(self, name) for name in dir(self) if name.startswith("step_")]
        self.last, count = "x", self.pick(2, 3, 5)
        while count:
            result = self.pick(*steps)(self.last, list(self.values[self.last].shape))
            if result and 0 < self.values[result].size <= 400 and 1 <= self.values[result].ndim <= 5:
                self.last, count = result, count - 1

    def model(self):
        shape = ["n" if self.batch == "open" else len(self.x), *self.x.shape[1:]]
        x = helper.make_tensor_value_info("x", TensorProto.DOUBLE, shape)
        y = helper.make_tensor_value_info(self.last, TensorProto.DOUBLE, None)
        graph = helper.make_graph(self.nodes, "random", [x], [y], self.weights)
        return helper.make_model(graph, ir_version=10, opset_imports=[helper.make_opsetid("", self.opset)])

    def pick(self, *choices):
        return choices[self.dice.integers(len(choices))]

    def between(self, low, high):
        return int(self.dice.integers(low, high + 1))

    def numbers(self, shape):
        return np.asarray(self.dice.integers(-20, 21, shape) / 4)

    def axis(self, shape):
        """An axis that a step may work along, if there is one."""
        first = 0 if self.may_mix else 1
        return self.between(first, len(shape) - 1) if first < len(shape) else None

    def spelled(self, axis, rank):
        return self.pick(axis, axis - rank) if self.opset >= 11 else axis

    def constant(self, value):
        name = f"c{len(self.values)}"
        self.values[name] = np.asarray(value)
        self.weights.append(numpy_helper.from_array(self.values[name], name))
        return name

    def broadcast(self, shape):
        """A constant that broadcasts to the shape."""
        own = [self.pick(1, length) if axis or self.may_mix else 1 for axis, length in enumerate(shape)]
        return self.constant(self.numbers(own[self.between(0, len(own)) :]))

    def apply(self, operator, *inputs, outputs=1, **attributes):
        names = [f"v{len(self.values) + index}" for index in range(outputs)]
        node = helper.make_node(operator, inputs, names, **attributes)
        feeds = {name: self.values[name] for name in inputs if name}
        declared = [[helper.make_empty_tensor_value_info(name) for name in group] for group in (feeds, names)]
        evaluator = ReferenceEvaluator(helper.make_graph([node], "step", *declared), opsets={"": self.opset})
        self.values.update(zip(names, map(np.asarray, evaluator.run(None, feeds))))
        self.nodes.append(node)
        return self.pick(*names)

    def with_lists(self, operator, x, since, lists, **attributes):
        """The lists are attributes before an opset, and inputs from then on."""
        if self.opset < since:
            return self.apply(operator, x, **lists, **attributes)
        return self.apply(operator, x, *map(self.constant, lists.values()), **attributes)

    def length(self, x, axis):
        return self.apply("Gather", self.apply("Shape", x), self.constant([axis]))

    def step_activation(self, x, shape):
        operator = self.pick("Relu", "Abs", "Neg", "LeakyRelu")
        return self.apply(operator, x, **({"alpha": self.pick(0.25, -0.5, 2.0)} if operator == "LeakyRelu" else {}))

    def step_clip(self, x, shape):
        low, high = self.pick(-2.0, 0.0, 1.5), self.pick(1.0, 3.0)
        return self.with_lists("Clip", x, 11, {"min": low, "max": high})

    def step_with_constant(self, x, shape):
        pair = self.pick(list, reversed)([x, self.broadcast(shape)])
        return self.apply(self.pick("Add", "Sub", "Mul", "Max", "Min", "Sum"), *pair)

    def step_with_earlier(self, x, shape):
        def fits(value):
            lengths = zip(reversed(value.shape), reversed(shape))
            return list(value.shape) == shape or (
                self.may_mix and all(1 in pair or pair[0] == pair[1] for pair in lengths)
            )

        earlier = [
            name for name, value in self.values.items() if name[0] != "c" and value.dtype == float and fits(value)
        ]
        return self.apply(self.pick("Add", "Sub", "Max", "Min"), x, self.pick(*earlier))

    def step_where(self, x, shape):
        other = self.broadcast(shape)
        return self.apply(
            "Where", self.apply(self.pick("Greater", "Less"), x, other), *self.pick(list, reversed)([x, other])
        )

    def step_matmul(self, x, shape):
        if self.pick(False, True) and len(shape) > (1 if self.may_mix else 2):
            return self.apply("MatMul", self.constant(self.numbers([*self.pick([], [2]), shape[-2]])), x)
        if self.may_mix or len(shape) > 1:
            return self.apply("MatMul", x, self.constant(self.numbers([shape[-1], *self.pick([], [1], [3])])))

    def step_gemm(self, x, shape):
        if len(shape) == 2:
            turns_a, turns_b = self.may_mix and self.pick(0, 1), self.pick(0, 1)
            weights = self.numbers([shape[1 - turns_a], 3])
            weights = self.constant(weights.T if turns_b else weights)
            flags = {"transA": int(turns_a), "transB": turns_b, "alpha": 0.5, "beta": -2.0}
            return self.apply("Gemm", x, weights, self.broadcast([shape[turns_a], 3]), **flags)

    def step_reduce(self, x, shape):
        if (axis := self.axis(shape)) is not None:
            operator = self.pick("ReduceSum", "ReduceMean", "ReduceMax", "ReduceMin", "ReduceL1")
            axes = {"axes": [self.spelled(axis, len(shape))]}
            return self.with_lists(operator, x, 13 if operator == "ReduceSum" else 18, axes, keepdims=self.pick(0, 1))

    def step_along_lanes(self, x, shape):
        if (axis := self.axis(shape)) is not None and self.opset >= 11:
            if self.pick(False, True):
                return self.apply("CumSum", x, self.constant(axis), exclusive=self.pick(0, 1), reverse=self.pick(0, 1))
            k = self.constant([self.between(1, min(shape[axis], 4))])
            self.apply("TopK", x, k, axis=axis, largest=self.pick(0, 1), outputs=2)
            return self.nodes[-1].output[0]

    def step_transpose(self, x, shape):
        first = 0 if self.may_mix else 1
        return self.apply(
            "Transpose", x, perm=[*range(first), *map(int, self.dice.permutation(range(first, len(shape))))]
        )

    def step_reshape(self, x, shape):
        rest = int(np.prod(shape[1:]))
        part = self.pick(*(length for length in range(1, rest + 1) if rest % length == 0))
        targets = [[0, -1], [-1, rest], [0, part, -1], [-1, part, rest // part]]
        if self.batch != "open" or self.may_mix:
            targets.append([shape[0], part, -1])
        if self.may_mix:
            targets += [[-1], [-1, part], [part, -1], [1, -1, part]]
        return self.apply("Reshape", x, self.constant(self.pick(*targets)))

    def step_reshape_by_shape(self, x, shape):
        lengths = [self.length(x, self.between(0, len(shape) - 1) if self.may_mix else 0), self.constant([-1])]
        return self.apply(
            "Reshape", x, self.apply("Concat", *(self.pick(list, reversed) if self.may_mix else list)(lengths), axis=0)
        )

    def step_merge_and_part(self, x, shape):
        if len(shape) > 1:
            rows = self.apply("Relu", self.apply("Reshape", x, self.constant([-1, shape[-1]])))
            product = self.apply("MatMul", rows, self.constant(self.numbers([shape[-1]] * 2)))
            result = self.apply("Reshape", product, self.apply("Shape", x))
            # The merged rows are no operand for later steps.
            for name in (self.nodes[-5].output[0], rows, product):
                self.values[name] = np.zeros(0, int)
            return result

    def step_flatten(self, x, shape):
        return self.apply("Flatten", x, axis=self.between(0, len(shape)) if self.may_mix else 1)

    def step_unsqueeze(self, x, shape):
        axis = self.spelled(self.between(0 if self.may_mix else 1, len(shape)), len(shape) + 1)
        return self.with_lists("Unsqueeze", x, 13, {"axes": [axis]})

    def step_squeeze(self, x, shape):
        if (axis := self.axis(shape)) is not None and shape[axis] == 1:
            return self.with_lists("Squeeze", x, 13, {"axes": [self.spelled(axis, len(shape))]})

    def step_concat(self, x, shape):
        if (axis := self.axis(shape)) is not None:
            fill = numpy_helper.from_array(self.numbers([1]))
            others = [self.apply("Abs", x), self.apply("ConstantOfShape", self.apply("Shape", x), value=fill)]
            if self.may_mix:
                others.append(self.constant(self.numbers(shape)))
            return self.apply("Concat", x, self.pick(*others), axis=self.spelled(axis, len(shape)))

    def step_split(self, x, shape):
        if (axis := self.axis(shape)) is not None and shape[axis] > 1:
            cut = self.between(1, shape[axis] - 1)
            return self.with_lists("Split", x, 13, {"split": [cut, shape[axis] - cut]}, axis=axis, outputs=2)

    def step_slice(self, x, shape):
        if (axis := self.axis(shape)) is not None:
            step = self.pick(1, 2, -1, -2) if self.opset >= 10 else 1
            start, end = self.between(-shape[axis], 5), self.pick(self.between(-5, 5), (2**63 - 1) * int(np.sign(step)))
            lists = {"starts": [start], "ends": [int(end)], "axes": [axis]} | ({"steps": [step]} if step != 1 else {})
            return self.with_lists("Slice", x, 10, lists)

    def step_gather(self, x, shape):
        if (axis := self.axis(shape)) is not None:
            indices = self.dice.integers(-shape[axis], shape[axis], self.pick([], [3], [2, 2]))
            return self.apply("Gather", x, self.constant(indices), axis=self.spelled(axis, len(shape)))

    def step_tile(self, x, shape):
        if (axis := self.axis(shape)) is not None:
            return self.apply("Tile", x, self.constant([2 if other == axis else 1 for other in range(len(shape))]))

    def step_expand(self, x, shape):
        lengths = [self.constant([self.pick(1, 2) if length == 1 else 1]) for length in shape[1:]]
        return self.apply(
            "Expand", x, self.apply("Concat", self.pick(self.length(x, 0), self.constant([1])), *lengths, axis=0)
        )

    def step_pad(self, x, shape):
        if (axis := self.axis(shape)) is not None:
            pads = [self.between(0, 2) if other % len(shape) == axis else 0 for other in range(2 * len(shape))]
            mode = self.pick("constant", "edge", "reflect", "wrap" if self.opset >= 19 else "edge")
            if mode == "reflect" and max(pads) >= shape[axis]:
                return None
            return self.with_lists(
                "Pad", x, 11, {"pads": pads} | ({"value": 1.5} if mode == "constant" else {}), mode=mode
            )

    def window(self, shape):
        kernel = [self.between(1, min(length, 3)) for length in shape[2:]]
        pads = [self.between(0, length - 1) for length in kernel * 2]
        return {"kernel_shape": kernel, "pads": pads, "strides": [self.pick(1, 2) for _ in kernel]}

    def step_conv(self, x, shape):
        if len(shape) > 2:
            window, group = self.window(shape), self.pick(1, shape[1])
            weights = self.constant(self.numbers([2 * group, shape[1] // group, *window["kernel_shape"]]))
            return self.apply("Conv", x, weights, self.constant(self.numbers([2 * group])), group=group, **window)

    def step_pool(self, x, shape):
        if len(shape) > 2:
            if self.pick(False, True):
                return self.apply("AveragePool", x, count_include_pad=self.pick(0, 1), **self.window(shape))
            return self.apply("MaxPool", x, **self.window(shape))
